package tomlfile

import (
	"fmt"
	"strings"
)

// Suggest is the remedy for a word that is none of the known ones: the one it
// is likely a slip for, or else the list.
func Suggest(word string, known []string) string {
	best, fewest := "", min(3, len(word)/2+1)
	for _, candidate := range known {
		if len(word) > len(candidate)+fewest {
			continue
		}
		if n := edits(strings.ToLower(word), strings.ToLower(candidate)); n < fewest {
			best, fewest = candidate, n
		}
	}
	if best != "" {
		return fmt.Sprintf("did you mean %q?", best)
	}
	return "use one of " + strings.Join(known, ", ")
}

// edits is the Levenshtein distance.
func edits(a, b string) int {
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range len(a) {
		diagonal := row[0]
		row[0] = i + 1
		for j := range len(b) {
			swap := diagonal
			if a[i] != b[j] {
				swap++
			}
			diagonal, row[j+1] = row[j+1], min(swap, row[j]+1, row[j+1]+1)
		}
	}
	return row[len(b)]
}
