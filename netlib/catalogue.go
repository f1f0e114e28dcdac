// Package netlib lists the problems of the netlib LP collection, assembled by
// David M. Gay, and fills a folder with them. The optima are Thorsten Koch's
// ("The final NETLIB-LP results"), with e226's objective constant included;
// standgub's is from HiGHS.
package netlib

import (
	_ "embed"
	"fmt"
	"slices"
	"strings"
)

//go:embed catalogue.tsv
var catalogue string

// Problem is one line of the catalogue.
type Problem struct {
	Name                    string
	Rows, Columns, Nonzeros int
	Optimum                 float64
	// Pinned says that the public copy at PinnedURL has this problem.
	Pinned bool
	// SHA256 is the checksum of File, in hexadecimal.
	SHA256 string
}

// File returns the name of the problem's file.
func (p Problem) File() string { return p.Name + ".mps.gz" }

// Problems returns the catalogue.
func Problems() []Problem {
	var problems []Problem
	for _, line := range strings.Split(strings.TrimSpace(catalogue), "\n")[1:] {
		var p Problem
		var pinned string
		if _, err := fmt.Sscan(line, &p.Name, &p.Rows, &p.Columns, &p.Nonzeros, &p.Optimum, &pinned, &p.SHA256); err != nil {
			panic("netlib: the embedded catalogue is malformed: " + line)
		}
		p.Pinned = pinned == "yes"
		problems = append(problems, p)
	}
	return problems
}

// Named returns the problems with these names, or all problems if there are no names.
func Named(names []string) (named []Problem, err error) {
	all := Problems()
	if len(names) == 0 {
		return all, nil
	}
	for _, name := range names {
		k := slices.IndexFunc(all, func(p Problem) bool { return p.Name == name })
		if k < 0 {
			return nil, fmt.Errorf("no problem is named %q; netlib/catalogue.tsv lists them", name)
		}
		named = append(named, all[k])
	}
	return named, nil
}
