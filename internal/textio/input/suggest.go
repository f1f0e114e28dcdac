package input

import (
	"fmt"
	"iter"
	"strings"

	"github.com/agnivade/levenshtein"
)

// MostSuggestions is how many unknown names in a file get a warning of their own.
const MostSuggestions = 3

// Suggest returns the end of a message that offers the nearest of names, if fewer than
// half of name's characters, or one, would have to change.
func Suggest(name string, names iter.Seq[string]) string {
	const longest = 100 // the distance takes quadratic time
	best, least := "", max(2, (len(name)+1)/2)
	for other := range names {
		if len(name) > longest || max(len(other)-len(name), len(name)-len(other)) >= least {
			continue
		}
		if d := levenshtein.ComputeDistance(strings.ToLower(name), strings.ToLower(other)); d < least {
			best, least = other, d
		}
	}
	if best == "" {
		return ""
	}
	return fmt.Sprintf("; is it %q?", best)
}
