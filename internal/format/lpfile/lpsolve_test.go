package lpfile

import (
	"fmt"
	"strings"
	"testing"

	"example.com/lpsolve/internal/textio/input"
)

// Each model is shown as its rows' bounds, its columns' bounds and its entries.
func TestTheRulesOfLPSolve(t *testing.T) {
	for text, want := range map[string]string{
		"-2 x >= -8; x >= -1e30;":               "[] [] [-Inf] [4] []",
		"1 <= x <= 5;":                          "[] [] [1] [5] []",
		"r: 2 x >= 1; r: <= 9;":                 "[1] [9] [0] [+Inf] [2]",
		"x = -3;":                               "[] [] [-3] [-3] []",
		"x <= 2; x <= 3; x >= -1; x >= -4;":     "[] [] [-1] [2] []",
		"3 x + 1 >= 2 y - 4; free y;":           "[-5] [+Inf] [0 -Inf] [+Inf +Inf] [3 -2]",
		"-5 <= x + y + 1 <= 5;\nbin y;\nint x;": "[-6] [4] [0 0] [+Inf 1] [1 1]",
	} {
		lines, _ := input.NewLines(t.Context(), strings.NewReader("max: x; // gain\n"+text))
		m, _, err := Read(lines, "m", Options{Relax: true})
		if err != nil {
			t.Fatal(err)
		}
		if got := fmt.Sprint(m.RowLower, m.RowUpper, m.ColLower, m.ColUpper, m.A.Value); got != want || !m.Maximize {
			t.Errorf("%q gives %s, want %s", text, got, want)
		}
	}
}
