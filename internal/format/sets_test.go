package format

import (
	"fmt"
	"strings"
	"testing"

	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/mps"
)

// setsOf words each set as its order and its columns.
func setsOf(m *model.Model) string {
	var sets []string
	for _, set := range m.Sets {
		words := fmt.Sprint(set.Order)
		for _, member := range set.Members {
			words += " " + m.ColNames[member.Column]
		}
		sets = append(sets, words)
	}
	return strings.Join(sets, ", ")
}

func TestSetsAsToolsWriteThem(t *testing.T) {
	inMPS := func(lines string) string {
		return "NAME\nROWS\n N o\nCOLUMNS\n a o 1\n b o 1\n S1 o 1\n S2 o 1\nSOS\n" + strings.ReplaceAll(lines, "|",
			"\n") + "\nENDATA\n"
	}
	inLP := func(lines string) string { return "max: a + b + c;\nr: a + b + c <= 4;\n" + lines + "\n" }
	for text, want := range map[string]string{
		inMPS(" S1 SOS S1 1|    S1 a 1|    S1 b 2| S2 SOS S2 2|    S2 b 1|    S2 a 2"): "1 a b, 2 b a",
		inMPS(" S2 s2| s2 a 1| s2 b 2| S1 s1| s1 b 1| s1 S1 2"):                        "2 a b, 1 b S1",
		inMPS(" S1 1|    S1 1|    S2 2| S1 2|    a 1|    b 2"):                         "1 S1 S2, 1 a b",
		inMPS(" S1 east| a 1| S1 2| S2 west| S2 1| b 2"):                               "1 a S1, 2 S2 b",
		inMPS(" S1|    S1|    a| S2|    b|    S2"):                                     "1 S1 a, 2 b S2",
		inMPS(" S1 SOS a 1|    SOS a 1|    SOS b 2|SOS| S2 SOS b 2|    SOS b 1"):       "1 a b, 2 b",
		inLP("sos1\ns: a:5, b:9, c:1;\nt: a:1,b:2;"):                                   "1 c a b, 1 a b",
		inLP("sos2\nc:1, a:2, b:3;\nint a,b;"):                                         "2 c a b",
		inLP("int a;\nsos2\ns: c,a,b <= 2;\nsos\nt: b a <= 1;"):                        "2 c a b, 1 b a",
		inLP("sos\ns: a:1, b:2, c:3 <= 2:1;"):                                          "a count",
		inLP("sos1\ns: a:1, b:2, c:3 <= 2;"):                                           "a count",
		inLP("sos\ns: a:1, b:2, c:3 <= 3;"):                                            "1 or 2",
		inLP("sos2\ns: a:1, d:2;"):                                                     "not a column",
	} {
		m, _, err := Read(t.Context(), strings.NewReader(text), "case", mps.Options{})
		if err != nil && !strings.Contains(err.Error(), want) || err == nil && setsOf(m) != want {
			t.Errorf("%s\n%v, want %s", text, err, want)
		}
	}
}

func TestABinaryStaysOneWhateverFollows(t *testing.T) {
	for _, text := range []string{
		"max\n x + y\nbinary\n x y\nbounds\n -3 <= x <= 5\n y free\nend\n",
		"max: x + y;\nbin x,y;\nfree x;\ny >= -2;\n",
		"NAME\nROWS\n N o\nCOLUMNS\n x o 1\n y o 1\nBOUNDS\n BV b x\n FR b x\n BV b y\n MI b y\nENDATA\n",
	} {
		m, _, err := Read(t.Context(), strings.NewReader(text), "case", mps.Options{})
		if err != nil || fmt.Sprint(m.ColLower, m.ColUpper, m.Count(model.Integer)) != "[0 0] [1 1] 2" {
			t.Errorf("%s\n%v, %+v", text, err, m)
		}
	}
}

func TestAnObjectiveWithNoSenseIsAskedForOne(t *testing.T) {
	for _, text := range []string{"/* plan */\n3 x + 2 y;\nx + y <= 4;\n", "profit: 3 x\n + 2 y;\nc: x + y <= 4;\n", "3x+2y; c: x+y<=4;\n"} {
		if _, _, err := Read(t.Context(), strings.NewReader(text), "case", mps.Options{}); err == nil ||
			!strings.Contains(err.Error(), "max:") {
			t.Errorf("%s\n%v", text, err)
		}
	}
}
