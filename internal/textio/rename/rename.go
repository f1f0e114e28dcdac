// Package rename changes the names that a file format cannot hold.
package rename

import (
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"

	"example.com/lpsolve/internal/textio/input"
)

// Rules says which names a format holds.
type Rules struct {
	Format  string
	Longest int // in bytes
	Allowed func(r rune) bool
	// Reserved reports whether a name of allowed characters would be misread.
	// It must accept any that starts with an underscore.
	Reserved func(name string) bool
	// Tidy, if set, replaces the characters that are allowed only in other places.
	Tidy func(name string) string
}

// Names hands out distinct names that keep the rules.
type Names struct {
	// List has a name for each that Fit was given.
	List []string
	// Warning says what changed, or is empty.
	Warning string

	rules  Rules
	taken  map[string]bool
	serial int64
}

// Fit keeps each name that it can. kind is what they are the names of.
func (r Rules) Fit(kind string, names []string) *Names {
	n := &Names{List: make([]string, len(names)), rules: r, taken: make(map[string]bool, len(names))}
	for k, name := range names {
		if r.mend(name) == name && !n.taken[name] {
			n.List[k], n.taken[name] = name, true
		}
	}
	changed := 0
	for k, name := range names {
		if n.List[k] != "" {
			continue
		}
		n.List[k] = n.Fresh(name)
		if changed == 0 {
			n.Warning = fmt.Sprintf("%s %s is written as %q, since %s cannot hold its name", kind,
				input.Quote([]byte(name)), n.List[k], r.Format)
		}
		changed++
	}
	if changed > 1 {
		n.Warning += fmt.Sprintf(" (and %d more like it)", changed-1)
	}
	return n
}

func (r Rules) mend(name string) string {
	name = strings.Map(func(c rune) rune {
		if c == utf8.RuneError || input.Acts(c) || !r.Allowed(c) {
			return '_'
		}
		return c
	}, name)
	name = strings.TrimSpace(r.cut(name, r.Longest))
	if name == "" || r.Reserved(name) {
		return strings.TrimSpace(r.cut("_"+name, r.Longest))
	}
	return name
}

func (r Rules) cut(name string, length int) string {
	name = strings.ToValidUTF8(name[:min(len(name), length)], "")
	if r.Tidy != nil {
		return r.Tidy(name)
	}
	return name
}

// Fresh returns a name like the given one that is not yet taken.
func (n *Names) Fresh(like string) string {
	base := n.rules.mend(like)
	name := base
	for n.taken[name] {
		n.serial++
		suffix := "_" + strconv.FormatInt(n.serial, 36)
		name = n.rules.cut(base, n.rules.Longest-len(suffix)) + suffix
	}
	n.taken[name] = true
	return name
}

// Warnings returns those of several lists.
func Warnings(lists ...*Names) (all []string) {
	for _, n := range lists {
		if n.Warning != "" {
			all = append(all, n.Warning)
		}
	}
	return all
}
