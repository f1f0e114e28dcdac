package experiment

import (
	"context"
	"fmt"
	"math/rand/v2"
	"time"

	"example.com/lpsolve/internal/experiment/generate"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver"
	"example.com/lpsolve/internal/solver/method"
	"example.com/lpsolve/internal/solver/projection"
)

// Saving sets the efficient search beside the simplex method alone, with the same pricing.
type Saving struct {
	Problems int
	Alone    int // pivots of the simplex method alone
	Start    int // iterations that found the start
	Walk     int // steps of search and projection
	// Bisecting is how many of those went along h − c.
	Bisecting int
	// After is the pivots after the hand-over. AfterProjection is the same with no search, and
	// AfterStart with a walk to a vertex that ignores the objective too.
	After, AfterProjection, AfterStart int
	AloneTime, SearchTime              time.Duration
}

// Add adds other's counts to s.
func (s *Saving) Add(other Saving) {
	s.Problems += other.Problems
	s.Alone += other.Alone
	s.Start += other.Start
	s.Walk += other.Walk
	s.After += other.After
	s.AfterProjection += other.AfterProjection
	s.AfterStart += other.AfterStart
	s.Bisecting += other.Bisecting
	s.AloneTime += other.AloneTime
	s.SearchTime += other.SearchTime
}

// split returns the iterations of an efficient search before its walk, in it, and after it.
func split(r *solver.Result) (start, walk, after int) {
	for _, p := range r.Phases {
		switch p.Name {
		case "batched steps", "search", "projection":
			walk += p.Iterations
		case "vertex start", "interior start", "near start", "feasible start", "step inward":
			start += p.Iterations
		}
	}
	return start, walk, r.Iterations - start - walk
}

// MeasureSaving solves m by the simplex method, by the efficient search, and by that with
// parts left out. The walk is the paper's unless opt asks for a near start. If a solve finds no optimum,
// its result is returned.
func MeasureSaving(ctx context.Context, m *model.Model, opt solver.Options) (Saving, *solver.Result) {
	opt.Method = "efficient-search"
	if opt.Origin != method.Near {
		opt.Projection.Factors = projection.Sparse
	}
	bySimplex := opt
	bySimplex.Method = "simplex"
	noSearch := opt
	noSearch.Projection.SkipSearch = true
	noDescent := noSearch
	noDescent.Projection.SkipDescent = true
	var results []*solver.Result
	for _, run := range []solver.Options{opt, bySimplex, noSearch, noDescent} {
		r := solver.Solve(ctx, m, run)
		if r.Status != model.Optimal {
			return Saving{}, r
		}
		results = append(results, r)
	}
	search, alone := results[0], results[1]
	s := Saving{
		Problems:   1,
		Alone:      alone.Iterations,
		Bisecting:  search.Dependence.Bisecting,
		AloneTime:  alone.Time,
		SearchTime: search.Time,
	}
	s.Start, s.Walk, s.After = split(search)
	_, _, s.AfterProjection = split(results[2])
	_, _, s.AfterStart = split(results[3])
	return s, nil
}

// Family is a kind and size of random LP.
type Family struct {
	kind       string
	rows, cols int
	draw       func(r *rand.Rand, rows, cols int) *model.Model
}

// Families are the random LPs that the claim is tested on.
var Families = []Family{
	{"packing", 50, 100, generate.Packing}, {"packing", 100, 200, generate.Packing},
	{"gaussian", 50, 100, generate.Gaussian}, {"gaussian", 100, 200, generate.Gaussian},
}

func (f Family) String() string { return fmt.Sprintf("%s %dx%d", f.kind, f.rows, f.cols) }

// MeasureSaving adds up the savings on count problems of the family.
func (f Family) MeasureSaving(
	ctx context.Context, count int, seed uint64, opt solver.Options,
) (total Saving, failure *solver.Result) {
	for k := 0; k < count && failure == nil; k++ {
		var one Saving
		one, failure = MeasureSaving(ctx, f.draw(rand.New(rand.NewPCG(seed, uint64(k))), f.rows, f.cols), opt)
		total.Add(one)
	}
	return total, failure
}
