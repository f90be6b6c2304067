// Package prose words the lists and counts in messages.
package prose

import (
	"fmt"
	"strconv"
	"strings"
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
