/* The steps of the benchmark "queens", in CUDD's ZDD calls. It prints the count and the nodes.
   Its arguments are the side of the board, and the base-2 logarithm of the first size of the cache, or 0. */
#include <stdio.h>
#include <stdlib.h>

#include "cudd.h"

static DdManager *manager;

/* replaced keeps a result in place of an older family. */
static DdNode *replaced(DdNode *old, DdNode *result) {
  if (result == NULL) {
    fputs("queens: out of memory\n", stderr);
    exit(1);
  }
  Cudd_Ref(result);
  if (old != NULL) Cudd_RecursiveDerefZdd(manager, old);
  return result;
}

int main(int argc, char **argv) {
  int n = argc > 1 ? atoi(argv[1]) : 13;
  int cacheBits = argc > 2 ? atoi(argv[2]) : 0;
  if (cacheBits == 0) {
    manager = Cudd_Init(0, n * n, CUDD_UNIQUE_SLOTS, CUDD_CACHE_SLOTS, 0);
  } else {
    manager = Cudd_Init(0, n * n, 1u << (cacheBits - 8), 1u << cacheBits, (size_t)8 << 30);
  }
  DdNode *placed = replaced(NULL, Cudd_ReadOne(manager));
  for (int row = 0; row < n; row++) {
    DdNode *next = replaced(NULL, Cudd_ReadZero(manager));
    for (int file = 0; file < n; file++) {
      DdNode *safe = replaced(NULL, placed);
      for (int above = 0; above < row; above++) {
        for (int side = -1; side <= 1; side++) {
          int seen = file + side * (row - above);
          if (seen >= 0 && seen < n) safe = replaced(safe, Cudd_zddSubset0(manager, safe, above * n + seen));
        }
      }
      safe = replaced(safe, Cudd_zddChange(manager, safe, row * n + file));
      next = replaced(next, Cudd_zddUnion(manager, next, safe));
      Cudd_RecursiveDerefZdd(manager, safe);
    }
    Cudd_RecursiveDerefZdd(manager, placed);
    placed = next;
  }
  printf("%.0f %d\n", Cudd_zddCountDouble(manager, placed), Cudd_zddDagSize(placed));
  return 0;
}
