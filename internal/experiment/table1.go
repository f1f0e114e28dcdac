// Package experiment repeats the measurements of Chuang and Luh's paper.
package experiment

import (
	"context"
	"encoding/binary"
	"fmt"
	"hash/fnv"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver"
	"example.com/lpsolve/internal/solver/method"
	"example.com/lpsolve/internal/verify"
)

// Design is all that the counts of Table 1 depend on, besides the problem.
type Design struct {
	Runs  int
	Seed  uint64
	Start Start
	Range float64 // of x′
}

// Tally counts runs of the gradient projection method on one problem.
type Tally struct {
	M, N    int // non-empty rows, and columns
	Runs    int
	Optimal int // runs whose optimum was verified on the problem as given
	// Dependent counts the runs that moved on from a point with dependent
	// active rows, and so met one before the optimum.
	Dependent int
	// Paper is the paper's share of dependent runs, or NaN if it has none.
	Paper float64
}

// Add adds other's runs to t.
func (t *Tally) Add(other Tally) {
	t.Runs += other.Runs
	t.Optimal += other.Optimal
	t.Dependent += other.Dependent
}

// Share returns the share of dependent runs with Wilson's 95% interval.
func (t Tally) Share() (share, low, high float64) {
	const z = 1.959964
	n := float64(t.Runs)
	share = float64(t.Dependent) / n
	centre, half := share+z*z/(2*n), z*math.Sqrt(share*(1-share)/n+z*z/(4*n*n))
	return share, max(min((centre-half)/(1+z*z/n), share), 0), min(max((centre+half)/(1+z*z/n), share), 1)
}

// published is the paper's Table 1. It is only quoted beside the results.
var published = map[string]struct{ m, n, perThousand int }{
	"adlittle": {56, 97, 1000}, "afiro": {27, 32, 1000}, "sc105": {104, 103, 911},
	"sc205": {204, 203, 1000}, "sc50a": {49, 48, 764}, "sc50b": {48, 48, 390},
}

func newTally(m *model.Model) Tally {
	t := Tally{N: m.Cols(), Paper: math.NaN()}
	for _, used := range nonEmptyRows(m) {
		if used {
			t.M++
		}
	}
	name, _, _ := strings.Cut(strings.ToLower(m.Name), " ")
	if row, ok := published[name]; ok && row.m == t.M && row.n == t.N {
		t.Paper = float64(row.perThousand) / 1000
	}
	return t
}

// Fingerprint identifies a problem by its numbers, whatever its file is called.
func Fingerprint(m *model.Model) uint64 {
	var data []byte
	bounds := slices.Concat(m.RowLower, m.RowUpper, m.ColLower, m.ColUpper)
	for _, v := range slices.Concat([]float64{m.Sense()}, m.Cost, m.A.Value, bounds) {
		data = binary.LittleEndian.AppendUint64(data, math.Float64bits(v+0))
	}
	for _, i := range slices.Concat(m.A.Start, m.A.Index) {
		data = binary.LittleEndian.AppendUint32(data, uint32(i))
	}
	hash := fnv.New64a()
	_, _ = hash.Write(data)
	return hash.Sum64()
}

// Table1 is the experiment on one problem.
type Table1 struct {
	design  Design
	model   *model.Model
	problem uint64
	centre  []float64
}

// NewTable1 prepares the experiment. If the problem is not one that gradient
// projection can find an optimum of, it returns the result that says why.
func NewTable1(ctx context.Context, m *model.Model, design Design) (*Table1, *solver.Result) {
	if err := solver.Objection(m, solver.Options{Method: "gpm"}); err != nil {
		return nil, solver.Refusal("gpm", err)
	}
	if r := solver.Solve(ctx, m, solver.Options{}); r.Status != model.Optimal {
		if r.Status.IsVerdict() {
			r.Message = fmt.Sprintf("the problem is %s, and the experiment needs an optimum", r.Status)
		}
		return nil, r
	}
	t := &Table1{design: design, model: m, problem: Fingerprint(m)}
	if design.Start == Interior {
		var err error
		t.centre, err = findCentre(ctx, m)
		if err != nil {
			return nil, &solver.Result{Solution: model.Solution{Status: model.Failed}, Message: err.Error()}
		}
	}
	return t, nil
}

// Run makes the runs with the given numbers, and calls done after each. It
// leaves out those that ctx cuts short.
func (t *Table1) Run(ctx context.Context, numbers []int, threads int, done func()) Tally {
	total := newTally(t.model)
	var next atomic.Int64
	var lock sync.Mutex
	var workers sync.WaitGroup
	for range min(threads, len(numbers)) {
		workers.Go(func() {
			for k := next.Add(1) - 1; k < int64(len(numbers)); k = next.Add(1) - 1 {
				one := t.run(ctx, numbers[k])
				if ctx.Err() != nil {
					return
				}
				lock.Lock()
				total.Add(one)
				done()
				lock.Unlock()
			}
		})
	}
	workers.Wait()
	return total
}

// bigMs are tried in turn, times 1 + the largest cost, until the artificials vanish.
var bigMs = []float64{1e3, 1e5, 1e7}

func (t *Table1) run(ctx context.Context, number int) Tally {
	m := t.model
	var seed [32]byte
	for k, word := range []uint64{t.design.Seed, t.problem, uint64(number)} {
		binary.LittleEndian.PutUint64(seed[8*k:], word)
	}
	r := rand.New(rand.NewChaCha8(seed))

	var x []float64
	var err error
	switch t.design.Start {
	case Interior:
		x, err = drawInterior(ctx, r, m, t.centre)
	case Vertex:
		x, err = drawVertex(ctx, r, m)
	default:
		x = drawPoint(r, m, t.design.Range)
		var one Tally
		for k := 0; k < len(bigMs) && one.Optimal == 0; k++ {
			big, start := withArtificials(m, x, bigMs[k]*(1+model.MaxAbs(m.Cost)))
			one = t.walk(ctx, big, start)
		}
		return one
	}
	if err != nil {
		return Tally{Runs: 1}
	}
	return t.walk(ctx, m, x)
}

// walk runs gradient projection on the problem or an extension of it.
func (t *Table1) walk(ctx context.Context, m *model.Model, start []float64) Tally {
	r := solver.Solve(ctx, m, solver.Options{Method: "gpm", NoScaling: true, Options: method.Options{Start: start}})
	one := Tally{Runs: 1}
	if r.Dependence != nil && r.Dependence.Moves > 0 {
		one.Dependent = 1
	}
	if r.Status == model.Optimal {
		if _, err := verify.Optimal(t.model, r.X[:t.model.Cols()], r.Y, verify.DefaultTolerance); err == nil {
			one.Optimal = 1
		}
	}
	return one
}
