package solver

import (
	"fmt"
	"slices"
	"strings"

	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver/method"
	"example.com/lpsolve/internal/solver/simplex"
)

// Auto names no method of its own: it chooses one for the model.
const Auto = "auto"

// Method is one row of the table of methods.
type Method struct {
	Name    string
	Summary string
	// Flags names the options that only some methods take, and this one does.
	Flags []string

	run method.Func
}

var methods = []Method{
	{Name: "dual", Summary: "dual simplex", run: simplex.Dual},
	{Name: "simplex", Summary: "primal simplex", Flags: []string{"pricing"}, run: simplex.Primal},
}

// Methods returns the table of methods.
func Methods() []Method { return slices.Clone(methods) }

// Lookup returns the method with this name.
func Lookup(name string) (Method, error) {
	names := []string{Auto}
	for _, m := range methods {
		if m.Name == name {
			return m, nil
		}
		names = append(names, m.Name)
	}
	return Method{}, fmt.Errorf("unknown method %q; the methods are %s", name, strings.Join(names, ", "))
}

// choose returns the method to run on m, or says why there is none.
func choose(name string, m *model.Model) (Method, error) {
	if name == Auto || name == "" {
		name = "dual"
	}
	chosen, err := Lookup(name)
	if err == nil && m.Q != nil {
		err = fmt.Errorf("the objective is quadratic, and %s solves only linear programs", name)
	}
	return chosen, err
}

// Taking returns the names of the methods that take a flag.
func Taking(flag string) (names []string) {
	for _, m := range methods {
		if slices.Contains(m.Flags, flag) {
			names = append(names, m.Name)
		}
	}
	return names
}
