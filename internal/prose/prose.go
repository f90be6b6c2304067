// Package prose words the lists and counts in messages.
package prose

import (
	"fmt"
	"math/big"
	"strconv"
	"strings"

	"github.com/kuwari/kuwari/internal/exact"
)

// Count writes a number with its noun: "1 vertex", "2 vertices".
func Count(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return strconv.Itoa(n) + " " + many
}

// List joins words as "a, b and c". Past the first most, it says how many more there are.
func List(words []string, most int) string {
	switch {
	case len(words) == 0:
		return "none"
	case len(words) > most:
		return fmt.Sprintf("%s and %d more", strings.Join(words[:most], ", "), len(words)-most)
	case len(words) == 1:
		return words[0]
	}
	return strings.Join(words[:len(words)-1], ", ") + " and " + words[len(words)-1]
}

// Quoted is List with each word in quotes.
func Quoted(words []string, most int) string {
	quoted := make([]string, len(words))
	for i, word := range words[:min(most, len(words))] {
		quoted[i] = strconv.Quote(word)
	}
	return List(quoted, most)
}

// Scientific writes a number that is not negative to three significant digits, as in 8510 or 1.52e87.
func Scientific(x *big.Rat) string {
	x = exact.Significant(x, 3, exact.Round)
	if x.Cmp(big.NewRat(1e6, 1)) < 0 {
		return exact.Text(x)
	}
	power := exact.Magnitude(x)
	return x.Quo(x, exact.PowerOfTen(power)).FloatString(2) + "e" + strconv.Itoa(power)
}
