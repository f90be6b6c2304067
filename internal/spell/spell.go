// Package spell finds the word that was probably meant.
package spell

import (
	"slices"
	"strings"
)

// longest bounds the quadratic work of comparing two words.
const longest = 64

// Nearest returns the known word that word is most likely a slip for, or "" if
// none is close. Ties go to the earlier one.
func Nearest(word string, known []string) string {
	if len(word) > longest {
		return ""
	}
	typed := []rune(strings.ToLower(word))
	nearest, least := "", min((len(typed)+1)/3, 3)+1
	for _, candidate := range known {
		if candidate == word || len(candidate) > longest {
			continue
		}
		if d := distance(typed, []rune(strings.ToLower(candidate))); d < least {
			nearest, least = candidate, d
		}
	}
	if nearest == "" && len(typed) >= 3 {
		isPartOf := func(candidate string) bool {
			return candidate != word && (strings.HasPrefix(candidate, word) || strings.HasSuffix(candidate, "_"+word))
		}
		if i := slices.IndexFunc(known, isPartOf); i >= 0 {
			return known[i]
		}
	}
	return nearest
}

// Hint returns "; did you mean x?" for the [Nearest] word, or "" if there is none.
func Hint(word string, known []string) string {
	if nearest := Nearest(word, known); nearest != "" {
		return "; did you mean " + nearest + "?"
	}
	return ""
}

// distance counts the insertions, deletions, replacements and swaps of
// neighbours that turn a into b.
func distance(a, b []rune) int {
	older, old, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range a {
		older, old, row = old, row, older
		row[0] = i + 1
		for j := range b {
			replace := old[j]
			if a[i] != b[j] {
				replace++
			}
			row[j+1] = min(replace, old[j+1]+1, row[j]+1)
			if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], older[j-1]+1)
			}
		}
	}
	return row[len(b)]
}
