package rename

import (
	"slices"
	"strings"
	"testing"
)

func TestNamesKeepTheRulesAndStayDistinct(t *testing.T) {
	rules := Rules{
		Format:   "it",
		Longest:  4,
		Allowed:  func(r rune) bool { return r != '-' },
		Reserved: func(name string) bool { return name == "end" },
	}
	n := rules.Fit("row", []string{"a-b", "a_b", "end", "longer", "longest", "ok", "ok", "\x1bx"})
	if want := []string{"a__1", "a_b", "_end", "long", "lo_2", "ok", "ok_3", "_x"}; !slices.Equal(n.List, want) ||
		!strings.Contains(n.Warning, "5 more") {
		t.Errorf("%q, want %q; %s", n.List, want, n.Warning)
	}
	if fresh := n.Fresh("ok"); slices.Contains(n.List, fresh) || Warnings(rules.Fit("row", []string{"ok"})) != nil {
		t.Errorf("%q is taken, or a good name has a warning", fresh)
	}
}
