// Package hard makes seeded models whose numbers are hard for floating point. Every
// number means its shortest decimal, as it would in a file.
package hard

import (
	"math/big"
	"math/rand/v2"
	"strconv"

	"example.com/lpsolve/internal/experiment/generate"
	"example.com/lpsolve/internal/linalg/sparse"
	"example.com/lpsolve/internal/model"
)

// Family is a kind of model. Where its answer has no status, it is an LP for an exact
// solver to judge; the others have their answers planted or worked out in rationals.
type Family struct {
	Name string
	make func(d dice) generate.Known
}

// Families lists every kind.
var Families = []Family{
	{"minimax fit over years", func(d dice) generate.Known { return d.minimax(d.years(), 2+d.IntN(3)) }},
	{"L1 fit over years", func(d dice) generate.Known { return d.leastAbsolute(d.years(), 2+d.IntN(3)) }},
	{"minimax fit of high degree", func(d dice) generate.Known { return d.minimax(d.grid(), 5+d.IntN(3)) }},
	{"L1 fit over timestamps", func(d dice) generate.Known { return d.leastAbsolute(d.timestamps(), 1+d.IntN(2)) }},
	{"L1 fit to many points", func(d dice) generate.Known { return d.leastAbsolute(d.months(), 4+d.IntN(3)) }},
	{"big-M rows", dice.bigM},
	{"mixed units", func(d dice) generate.Known { return d.inUnits(d.planted(model.Optimal, false), 7) }},
	{"mixed units, infeasible", func(d dice) generate.Known { return d.inUnits(d.planted(model.Infeasible, false), 7) }},
	{"mixed units, unbounded", func(d dice) generate.Known { return d.inUnits(d.planted(model.Unbounded, false), 7) }},
	{"wild entries", dice.wild},
	{"far bounds", func(d dice) generate.Known { return d.boxedFar(d.inUnits(d.planted(model.Optimal, false), 1)) }},
	{"far bounds that bind", dice.tinyCosts},
	{"growth chain", dice.chain},
	{"growing stock", dice.stock},
	{"near-parallel rows", func(d dice) generate.Known { return d.nearParallel(false) }},
	{"near-parallel columns", func(d dice) generate.Known { return d.nearParallel(true) }},
	{"barely infeasible", func(d dice) generate.Known { return d.transport(-1) }},
	{"barely feasible", func(d dice) generate.Known { return d.transport(float64(d.IntN(2))) }},
	{"barely unbounded", dice.arbitrage},
	{"Hilbert matrix", dice.hilbert},
	{"large constant", func(d dice) generate.Known { return d.withConstant(d.planted(model.Optimal, d.IntN(2) == 0)) }},
	{"normal equations over years", dice.normalEquations},
	{"least squares of high degree", dice.leastSquares},
	{"singular covariance in money", dice.portfolio},
	{"unstable control", dice.control},
	{"QP in mixed units", func(d dice) generate.Known { return d.inUnits(d.planted(model.Optimal, true), 5) }},
	{
		"QP in mixed units, infeasible",
		func(d dice) generate.Known { return d.inUnits(d.planted(model.Infeasible, true), 5) },
	},
	{"QP with a ray and large data", func(d dice) generate.Known { return d.magnified(d.planted(model.Unbounded, true)) }},
	{"QP with far bounds", func(d dice) generate.Known { return d.boxedFar(d.planted(model.Optimal, true)) }},
}

// Make returns the family's model for a seed.
func (f Family) Make(seed uint64) generate.Known {
	k := f.make(dice{rand.New(rand.NewPCG(seed, 11))})
	generate.Named(k.Model)
	return k
}

type dice struct{ *rand.Rand }

// between returns a whole number from low to high.
func (d dice) between(low, high int) float64 { return float64(low + d.IntN(high-low+1)) }

// nonzero returns a whole number from 1 to 9 in size.
func (d dice) nonzero() float64 { return d.between(1, 9) * float64(1-2*d.IntN(2)) }

// shifted returns the decimal v·10ᵖ.
func shifted(v float64, p int) float64 {
	if v-v != 0 {
		return v
	}
	moved, _ := strconv.ParseFloat(strconv.FormatFloat(v, 'f', -1, 64)+"e"+strconv.Itoa(p), 64)
	return moved
}

// rounded returns v to so many significant digits.
func rounded(v float64, digits int) float64 {
	short, _ := strconv.ParseFloat(strconv.FormatFloat(v, 'e', digits-1, 64), 64)
	return short
}

func float(v *big.Rat) float64 {
	f, _ := v.Float64()
	return f
}

// sketch is a dense minimization under construction.
type sketch struct {
	model.Model
	rows []map[int]float64
}

func (s *sketch) column(cost, lower, upper float64) int {
	s.Cost = append(s.Cost, cost)
	s.ColLower = append(s.ColLower, lower)
	s.ColUpper = append(s.ColUpper, upper)
	return len(s.Cost) - 1
}

func (s *sketch) row(lower, upper float64, terms map[int]float64) {
	s.RowLower = append(s.RowLower, lower)
	s.RowUpper = append(s.RowUpper, upper)
	s.rows = append(s.rows, terms)
}

// open returns the model, with no answer.
func (s *sketch) open() generate.Known {
	dense := make([][]float64, len(s.rows))
	for i, terms := range s.rows {
		dense[i] = make([]float64, len(s.Cost))
		for j, v := range terms {
			dense[i][j] = v
		}
	}
	s.A = sparse.FromDense(dense, len(s.Cost))
	return generate.Known{Model: &s.Model}
}

// solved returns the QP with the lower triangle q, and its optimum.
func (s *sketch) solved(q map[[2]int]float64, optimum *big.Rat) generate.Known {
	k := s.open()
	k.Q = sparse.Symmetric(len(s.Cost), q)
	k.Status = model.Optimal
	k.Optimum = float(optimum)
	return k
}
