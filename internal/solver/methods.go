package solver

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver/affine"
	"example.com/lpsolve/internal/solver/barrier"
	"example.com/lpsolve/internal/solver/ellipsoid"
	"example.com/lpsolve/internal/solver/enumerate"
	"example.com/lpsolve/internal/solver/karmarkar"
	"example.com/lpsolve/internal/solver/method"
	"example.com/lpsolve/internal/solver/pdlp"
	"example.com/lpsolve/internal/solver/projection"
	"example.com/lpsolve/internal/solver/simplex"
)

// Auto names no method of its own: it chooses one for the model.
const Auto = "auto"

// ability is a set of things that a method can do, or parts that it plays in auto.
type ability uint

const (
	quadratic  ability = 1 << iota // it takes QPs too
	interior                       // it ends off the vertices, unless a crossover follows
	crosses                        // a crossover follows by default
	presolves                      // by default
	dualizes                       // it does better on a presolved model with more bounds, or on its dual
	pivots                         // after postsolve, simplex pivots may clean up its basis
	finishes                       // refinement may take its basis on to the optimum
	unfactored                     // it needs no factorization, so auto takes it when the rival's will not fit
	branches                       // branch and cut is built on it, so it takes integer models

	leads     // auto starts it first on an LP, and alone from a basis
	rivals    // auto races it against the leader, and gives it a QP
	fallsBack // auto tries it when the others have failed
)

// Method is one row of the table of methods.
type Method struct {
	Name    string
	Summary string
	// Flags names the options that only some methods take, and this one does. One that
	// it takes only some words for is listed with each of them, as "start vertex".
	Flags []string

	run       method.Func
	abilities ability
	fits      func(*model.Model, method.Options) error // nil if it takes any size
}

var methods = []Method{
	{"dual", "dual simplex", []string{"read-basis"},
		simplex.Dual, presolves | dualizes | pivots | finishes | branches | leads | fallsBack, nil},
	{"simplex", "primal simplex", []string{"pricing", "read-basis"},
		simplex.Primal, pivots | finishes | fallsBack, nil},
	{"barrier", "primal-dual interior point, for LP and QP", []string{"crossover"},
		barrier.Solve, quadratic | interior | crosses | presolves | pivots | finishes | rivals | fallsBack, nil},
	{"pdlp", "restarted primal-dual hybrid gradient, with no factorization", []string{"crossover"},
		pdlp.Solve, interior | presolves | finishes | unfactored, nil},
	{"efficient-search", "Luh and Tsaih's search, then primal simplex", []string{"pricing", "factors", "search", "start vertex", "start interior", "start-point"},
		projection.Search, finishes, projection.Fits},
	{"gpm", "Rosen's gradient projection", []string{"factors", "start vertex", "start interior", "start-point"},
		projection.Gradient, 0, projection.Fits},
	{"affine", "primal affine scaling", []string{"crossover", "step", "step-fraction", "start big-m", "start two-phase", "start-point"},
		affine.Solve, interior | finishes, nil},
	{"karmarkar", "Karmarkar's projective method, in Todd and Burrell's form", []string{"crossover", "start-point"},
		karmarkar.Solve, interior | finishes, nil},
	{"ellipsoid", "Wu and Guo's direct ellipsoid method, for LP and QP", []string{"cuts", "problem", "start interior", "start big-m", "start-point"},
		ellipsoid.Direct, quadratic | interior, ellipsoid.FitsDirect},
	{"khachiyan", "the ellipsoid method on the primal-dual inequalities", nil,
		ellipsoid.Khachiyan, interior, ellipsoid.FitsKhachiyan},
	{"enumerate", "every basic solution", nil,
		enumerate.Solve, 0, enumerate.Fits},
}

func (c Method) can(a ability) bool { return c.abilities&a == a }

// theOneThat returns the first method with an ability.
func theOneThat(a ability) Method {
	return methods[slices.IndexFunc(methods, func(c Method) bool { return c.can(a) })]
}

// Methods returns the table of methods.
func Methods() []Method { return slices.Clone(methods) }

// Lookup returns the method with this name. For auto, or no name, that is the one which
// auto starts first.
func Lookup(name string) (Method, error) {
	if (Options{Method: name}).automatic() {
		return theOneThat(leads), nil
	}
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
func choose(m *model.Model, opt Options) (Method, error) {
	chosen, err := Lookup(opt.Method)
	if err != nil {
		return chosen, err
	}
	if opt.automatic() && m.Q != nil && !m.Discrete() {
		chosen = theOneThat(rivals | quadratic)
	}
	err = chosen.objection(m, opt)
	if err == nil {
		return chosen, nil
	}
	if others := Suited(m, opt); others != nil {
		err = fmt.Errorf("%w; use --method %s", err, strings.Join(others[:min(len(others), 3)], " or "))
	}
	return chosen, err
}

// Objection says why the method of opt cannot take m, if it cannot.
func Objection(m *model.Model, opt Options) error {
	_, err := choose(m, opt)
	return err
}

// objection says why the method cannot take m, if it cannot.
func (c Method) objection(m *model.Model, opt Options) error {
	switch {
	case m.Discrete() && m.Q != nil:
		return errors.New("the model is an integer one with a quadratic objective, and only a linear one is supported; --relax solves it without its integers")
	case m.Discrete() && !c.can(branches):
		return fmt.Errorf("the model is an integer one, of which %s solves only the relaxation, with --relax", c.Name)
	case m.Q != nil && !c.can(quadratic):
		return fmt.Errorf("the objective is quadratic, and %s solves only linear programs", c.Name)
	}
	if c.fits != nil {
		if err := c.fits(m, opt.Options); err != nil {
			return fmt.Errorf("the model is too large for %s: %w", c.Name, err)
		}
	}
	return nil
}

// endsAtVertex reports whether the method ends at a vertex of an LP.
func (c Method) endsAtVertex(crossover method.Switch) bool {
	return !c.can(interior) || crossover == method.On || crossover == "" && c.can(crosses)
}

// EndsAtBasis says why the solve would not end at a basis, if it would not.
func EndsAtBasis(m *model.Model, opt Options) error {
	chosen, _ := Lookup(opt.Method)
	switch {
	case m.Discrete():
		return errors.New("an integer model has none; --relax solves its relaxation")
	case m.Q != nil:
		return errors.New("the optimum of a quadratic program need not be at one")
	case chosen.endsAtVertex(opt.Crossover):
		return nil
	case chosen.Takes("crossover"):
		return fmt.Errorf("%s ends at one only with --crossover on", chosen.Name)
	}
	return fmt.Errorf("%s does not end at one; use --method %s", chosen.Name, theOneThat(leads).Name)
}

// Suited returns the names of the methods that take m.
func Suited(m *model.Model, opt Options) (names []string) {
	for _, c := range methods {
		if c.objection(m, opt) == nil {
			names = append(names, c.Name)
		}
	}
	return names
}

// Takes reports whether a flag that only some methods take applies to this one.
func (c Method) Takes(flag string) bool { return slices.Contains(c.Flags, flag) }

// Taking returns the names of the methods that take a flag.
func Taking(flag string) (names []string) {
	if theOneThat(leads).Takes(flag) {
		names = []string{Auto}
	}
	for _, m := range methods {
		if m.Takes(flag) {
			names = append(names, m.Name)
		}
	}
	return names
}
