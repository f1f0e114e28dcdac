package mps_test

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/mps"
	"example.com/lpsolve/internal/testset"
	"example.com/lpsolve/internal/textio/input"
)

// read hides the reader's Seek, as a pipe would.
func read(t *testing.T, text string, opt mps.Options) (*model.Model, []input.Note, error) {
	return mps.Read(t.Context(), struct{ io.Reader }{strings.NewReader(text)}, "f", opt)
}

func contents(t testing.TB, path string) string {
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

const base = `NAME demo
ROWS
 N cost
 L cap
COLUMNS
 x cost 1 cap 2
 y cost 3 cap 4
RHS
 rhs cap 5
BOUNDS
 UP bnd x 6
ENDATA
`

func edit(old, replacement string) string { return strings.Replace(base, old, replacement, 1) }

func TestCasesNameTheirLinesAndWarn(t *testing.T) {
	for _, p := range testset.Own(t, "cases") {
		_, warnings, err := read(t, contents(t, p.Path), mps.Options{})
		if line := regexp.MustCompile(`\(line (\d+)\)`).FindStringSubmatch(p.Note); line != nil {
			if err == nil || !strings.HasPrefix(err.Error(), "f:"+line[1]+": ") {
				t.Errorf("%s: want an error on line %s, got %v", p.Name, line[1], err)
			}
		} else if err != nil || strings.Contains(p.Note, "with a warning") && len(warnings) == 0 {
			t.Errorf("%s: warnings %v, error %v", p.Name, warnings, err)
		}
	}
}

func TestErrorsNameThePlaceAndCause(t *testing.T) {
	for text, want := range map[string]string{
		"":                                                 "f: the file is empty",
		edit("cap 2", "cap 2,75"):                          `f:6: found "2,75"; expected a finite decimal number`,
		edit("cap 2", "cap inf"):                           `f:6: found "inf"`,
		edit("cap 2", "cap"):                               "f:6: found 4 fields",
		edit(" L cap", " Q cap"):                           `f:4: "Q" is not a row type`,
		edit("RHS\n", " x cap 1\nRHS\n"):                   `f:8: column "x" resumes`,
		edit("cap 5", "cap 5 cap 6"):                       `f:9: "cap" already has the right-hand side 5`,
		edit(" rhs cap 5", "RHS"):                          "f:9: the section comes a second time",
		edit("RHS\n rhs", "RHS"):                           "f:8: expected nothing after the header RHS",
		edit("x 6", "x 6\n UP bnd x 7"):                    `f:12: "x" already has the upper bound 6`,
		edit("UP bnd x 6", "XX bnd x 6"):                   `f:11: "XX" is not a bound type`,
		edit("UP bnd x 6", "UP bnd x"):                     `f:11: found "x"`,
		edit("ROWS", "OBJSENSE\n BEST\nROWS"):              `f:3: "BEST" is not a sense`,
		edit("ROWS", "OBJSENSE\nROWS"):                     "f:3: expected MAX or MIN",
		edit("ROWS", "OBJNAME cap\nROWS"):                  `f:2: OBJNAME names "cap"`,
		edit("ENDATA", "QMATRIX\n x y 1\nENDATA"):          "f:13: the entry of Q for \"x\" and \"y\" has no mirror",
		edit("ENDATA", "QUADOBJ\n x y 1\n y x 2\nENDATA"):  "f:14: the entry of Q for \"x\" and \"y\" is 2 here and 1",
		edit("ENDATA", "QUADOBJ\n x x 1\n x x 1\nENDATA"):  "f:14: the entry of Q for \"x\" and \"x\" repeats line 13",
		edit("ENDATA", "QSECTION cap\n x x 1\nENDATA"):     "f:12: quadratic constraints are not supported",
		base + "QUADOBJ\n x x 1\nENDATA\n":                 "f:13: a section follows ENDATA",
		edit("cost 1", "cost "+strings.Repeat("1", 2<<20)): "f:6: the line is longer",
	} {
		if _, _, err := read(t, text, mps.Options{}); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("want %s\n got %v", want, err)
		}
	}
}

func TestSpellingsOfOneModel(t *testing.T) {
	want, _, _ := read(t, base, mps.Options{})
	for text, warns := range map[string]bool{
		strings.ToLower(base):                       false,
		edit(" L cap", " L cap\n N spare $ note"):   false,
		edit("cap 5", "cap 5 $ cap 9"):              false,
		edit(" rhs cap", " cap"):                    false,
		edit("x 6", "x 6\n UP bnd y 1e30"):          false,
		edit("x 6", "x 6\n PL y"):                   false,
		edit("ROWS", "OBJSENSE\nMIN\nROWS"):         false,
		edit(" L cap", "LAZYCONS\n L cap"):          false,
		edit("ENDATA", "SOS\nENDATA"):               false,
		edit("cost 3", "cost 9/3"):                  false,
		strings.ReplaceAll(base, "\n ", "\n"):       false,
		edit("x 6", "x 6\n UP bnd y 1e20"):          true,
		edit("x 6", "x 6\n UP bnd x 6"):             true,
		edit("x 6", "x 6\n UP other y 1"):           true,
		edit("BOUNDS", "RANGES\n r cost 1\nBOUNDS"): true,
		base + "written by some tool\n":             true,
	} {
		got, warnings, err := read(t, text, mps.Options{})
		if err != nil || !reflect.DeepEqual(got, want) || warns != (len(warnings) > 0) {
			t.Errorf("%s\ngave %+v, warnings %v, error %v", text, got, warnings, err)
		}
	}
}

func TestRelaxedBounds(t *testing.T) {
	m, _, err := read(t, edit(" x cost", " m 'MARKER' 'INTORG'\n x cost"), mps.Options{Relax: true})
	if err != nil || !slices.Equal(m.ColUpper, []float64{6, 1}) {
		t.Errorf("got %+v, %v", m, err)
	}
}

func TestBoundAfterBinary(t *testing.T) {
	m, _, err := read(t, edit("x 6", "x 6\n BV bnd y\n FX bnd y 1"), mps.Options{Relax: true})
	if err != nil || m.ColLower[1] != 1 || m.ColUpper[1] != 1 {
		t.Errorf("got %+v, %v", m, err)
	}
	if _, _, err := read(t, edit("x 6", "x 6\n BV bnd y\n UP bnd y 5"), mps.Options{Relax: true}); err == nil {
		t.Error("a binary column took the upper bound 5")
	}
}

func TestFixedLayoutKeepsSpacesInNames(t *testing.T) {
	const text = "ROWS\n N  COST\n G  RÖW  A\nCOLUMNS\n    MÏX 1     RÖW  A               2   COST                 3\nENDATA\n"
	m, _, err := read(t, text, mps.Options{})
	if err != nil || m.RowNames[0] != "RÖW  A" || m.ColNames[0] != "MÏX 1" || m.Cost[0] != 3 || m.A.Value[0] != 2 {
		t.Errorf("got %+v, %v", m, err)
	}
	if _, _, err := read(t, text, mps.Options{Layout: mps.Free}); err == nil {
		t.Error("the free layout took a name with spaces")
	}
	if _, _, err := read(t, strings.Replace(text, "3", "x", 1), mps.Options{}); err == nil ||
		!strings.HasPrefix(err.Error(), "f:5:") {
		t.Errorf("want the fixed layout's error, got %v", err)
	}
}

func TestNoAllocationPerEntry(t *testing.T) {
	var text bytes.Buffer
	text.WriteString("ROWS\n N cost\n L cap\nCOLUMNS\n")
	const columns = 50000
	for j := range columns {
		fmt.Fprintf(&text, " x%d cost 1.25e-3 cap %d\n", j, j)
	}
	text.WriteString("ENDATA\n")
	allocations := testing.AllocsPerRun(1, func() {
		if _, _, err := mps.Read(t.Context(), bytes.NewReader(text.Bytes()), "f", mps.Options{}); err != nil {
			t.Error(err)
		}
	})
	if allocations > columns/100 {
		t.Errorf("%v allocations for %d columns", allocations, columns)
	}
}

func TestPackedEqualsItsExpansion(t *testing.T) {
	for _, p := range testset.Public(t, "packed") {
		if !reflect.DeepEqual(testset.Read(t, p.Path), testset.Read(t, p.Path+".mps")) {
			t.Errorf("%s differs from its expansion", p.Name)
		}
		text := contents(t, p.Path)
		for cut := len(text) / 2; cut < len(text)-2; cut += len(text)/40 + 1 {
			if _, _, err := read(t, text[:cut], mps.Options{}); err == nil {
				t.Errorf("%s was read with only %d of its bytes", p.Name, cut)
			}
		}
		last := strings.LastIndex(text, "\n ") - 1
		if _, _, err := read(t, text[:last]+string(text[last]^1)+text[last+1:], mps.Options{}); err == nil {
			t.Errorf("%s was read with a changed digit", p.Name)
		}
	}
}
