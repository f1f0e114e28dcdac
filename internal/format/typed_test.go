package format_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/traditionalchinese"

	"example.com/lpsolve/internal/format"
	"example.com/lpsolve/internal/mps"
	"example.com/lpsolve/internal/solver"
	"example.com/lpsolve/internal/testset"
)

func TestWrittenFiles(t *testing.T) {
	dir := filepath.Join(testset.Root(), "internal", "testset", "written")
	list, err := os.ReadFile(filepath.Join(dir, "expected.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	for _, line := range strings.Split(strings.TrimSpace(string(list)), "\n")[1:] {
		f := strings.Split(line, "\t")
		m, warnings, err := format.ReadFile(t.Context(), filepath.Join(dir, f[0]), mps.Options{Relax: true})
		if err != nil {
			if f[3] != "refused" || !strings.Contains(err.Error(), f[4]) {
				t.Error(err)
			}
			continue
		}
		want, _ := strconv.ParseFloat(f[2], 64)
		r := solver.Solve(t.Context(), m, solver.Options{})
		if !((testset.Problem{Objective: want}).Error(r.Objective) < 1e-9) ||
			f[3] == "" && !strings.Contains(fmt.Sprint(warnings), f[4]) {
			t.Errorf("%s: %s %g, with the warnings %v", f[0], r.Status, r.Objective, warnings)
		}
	}
}

// typed returns a random model as a person would type it.
func typed(r *rand.Rand, names []string) string {
	sum := func() string {
		text := ""
		for _, name := range names {
			text += fmt.Sprintf(" %c %d %s", "+-"[r.IntN(2)], 2+r.IntN(8), name)
		}
		return text
	}
	text := []string{"Maximize", "Minimize"}[r.IntN(2)] + "\n obj:" + sum() + "\nSubject To\n"
	for i := range 2 + r.IntN(3) {
		text += fmt.Sprintf(" r%d:%s %s %d\n", i, sum(), []string{"<=", ">="}[i%2], r.IntN(90))
	}
	return text + fmt.Sprintf("Bounds\n %s >= -5\n %s <= 7\nEnd\n", names[0], names[1])
}

// slips are made at one match each. Those that are plain must be read; the rest may be refused.
var slips = []struct {
	plain       bool
	match, with string
}{
	{
		true,
		` - `,
		"−",
	}, {true, `-`, "–"}, {true, `-`, "－"}, {true, `\+`, "＋"}, {true, `<=`, "≤"}, {true, `>=`, "≧"}, {true, `:`, "："},
	{true, `(\d) (\pL)`, "$1×$2"}, {true, `(\d) (\pL)`, "$1 · $2"}, {true, `(\d) (\pL+)`, "$2 * $1"}, {true, `7`, "７"},
	{true, `(.)`, "$1\u200b"}, {true, `(.)`, "\u200e$1"}, {true, ` `, "\u3000"}, {true, ` `, "\u202f"},
	{
		true,
		`(To|Bounds|ize)\n`,
		"$1:\n",
	}, {true, `\n([SBE])`, "\n  $1"}, {true, `(To|Bounds|ize)\n`, "$1"}, {true, `\n(Subject To|Bounds)\n`, "\n $1:"},
	{
		true,
		`^`,
		"Minimum cost plan\n=====\n",
	}, {true, `^`, "Plan 2026\n"}, {true, `\n`, " /* a <= 3\n End */\n"}, {true, `\n`, " // x\n"},
	{
		true,
		`([a-df-z\d])\n( r|S|B|E)`,
		"$1;\n$2",
	}, {true, `(\d) (\pL)`, "${1}0/10 $2"}, {true, `(\d) (\pL+)`, "$1($2)"}, {true, `r1:`, "r0:"}, {true, `r1:`, "1_r:"},
	{
		true,
		` r1:`,
		"Lazy Constraints\n r1:",
	}, {true, ` r1:`, "User Cuts:\n r1:"}, {true, `r1:`, "bounds:"}, {true, `r1:`, "gen:"}, {true, `r1:`, "max:"},
	{
		false,
		`-`,
		"\u00ad",
	}, {false, ` - `, "ー"}, {false, `\+`, "±"}, {false, `(\d) (\pL+)`, "${1}0 $2/10"}, {false, `(\d) (\pL+)`, "$1 $2)"}, {false, `(\d) (\pL+)`, "$1 ($2"},
	{
		false,
		`\n`,
		",\n",
	}, {false, `\n`, ";\n"}, {false, `ize`, "ze"}, {false, `Bounds`, "Bonds"}, {false, `Subject To`, "Subjct To"}, {false, `(\d) (\pL+)`, "$1 $2™→"},
}

func TestASlipGivesTheCleanModelOrAnError(t *testing.T) {
	for seed := range 200 {
		r := rand.New(rand.NewPCG(uint64(seed), 13))
		text := typed(r, []string{"chairs", "x", "gen", "桌子"}[:2+r.IntN(3)])
		clean, err := parse(t, text, mps.Options{})
		if err != nil {
			t.Fatal(err)
		}
		for _, slip := range slips {
			pattern := regexp.MustCompile(slip.match)
			matches := pattern.FindAllStringSubmatchIndex(text, -1)
			if len(matches) == 0 {
				continue
			}
			at := matches[r.IntN(len(matches))]
			slipped := text[:at[0]] + string(pattern.ExpandString(nil, slip.with, text, at)) + text[at[1]:]
			if m, err := parse(t, slipped, mps.Options{}); err != nil && slip.plain ||
				err == nil && !slices.Equal(numbers(m), numbers(clean)) {
				t.Fatalf("%q for %q: %v\n%s", slip.with, slip.match, err, slipped)
			}
		}
	}
}

func TestLegacyEncodingsGiveTheCleanModelOrSaySo(t *testing.T) {
	for seed := range 6000 {
		r := rand.New(rand.NewPCG(uint64(seed), 5))
		name := func(first rune) string {
			return string([]rune{first + r.Int32N(9000), 0x4e00 + r.Int32N(9000)}[:1+r.IntN(2)])
		}
		text := strings.Replace(typed(r, []string{name(0x4e00), name(0x7200)}), " - ", "－", r.IntN(2))
		legacy, err := []encoding.Encoding{traditionalchinese.Big5, simplifiedchinese.GBK, japanese.ShiftJIS}[seed%3].NewEncoder().String(
			text)
		if err != nil {
			continue // the encoding lacks the character
		}
		clean, _ := parse(t, text, mps.Options{})
		if m, err := parse(t, legacy, mps.Options{}); err != nil && !strings.Contains(err.Error(), "encoding") ||
			err == nil && !slices.Equal(numbers(m), numbers(clean)) {
			t.Errorf("%q: %v", legacy, err)
		}
	}
}

func TestRowsOfAnyLength(t *testing.T) {
	const n = 150_000
	for _, term := range []string{" + 2e-1 x[%d, 1]", "+2e-1x[a-%d]"} {
		var sum strings.Builder
		for j := range n {
			fmt.Fprintf(&sum, term, j)
		}
		m, err := parse(t, "min\n"+sum.String()+" \\ "+sum.String()+"\nst\n"+sum.String()+" >= 1\nend", mps.Options{})
		if err != nil || m.Cols() != n || m.A.Nonzeros() != n || slices.Min(m.Cost) != 0.2 || slices.Max(m.Cost) != 0.2 {
			t.Errorf("%q: %v", term, err)
		}
	}
}
