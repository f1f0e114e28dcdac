// Package exact solves an LP or a convex QP in rational arithmetic, from a basis
// that is optimal or nearly so in floating point. It pivots on where the basis
// falls short, and has every verdict checked exactly.
package exact

import (
	"context"
	"errors"
	"math"
	"math/big"
	"slices"

	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/verify"
)

// Proof is an exactly verified verdict. Solution holds its evidence rounded to
// floats, and Evidence to 32 digits.
type Proof struct {
	model.Solution
	Evidence *model.Evidence
	Fraction *big.Rat // the objective of an optimum
	Pivots   int
}

var errSingular = errors.New("the basis is singular")

// Prove solves the LP m from the basis of s, which must have one member for each
// row. If s has a Farkas vector, the row of the basis that it came from is tried first.
func Prove(ctx context.Context, m *model.Model, s *model.Solution) (*Proof, error) {
	return ProveWithin(ctx, m, s, math.MaxInt64)
}

// ProveWithin is Prove with a limit on the counted work. Beside an error it may return
// the basis and the pivots that it had reached.
func ProveWithin(ctx context.Context, m *model.Model, s *model.Solution, work int64) (*Proof, error) {
	return proveLinear(&budget{ctx, work}, m, s)
}

func proveLinear(work *budget, m *model.Model, s *model.Solution) (*Proof, error) {
	if err := work.admit(m); err != nil {
		return nil, err
	}
	p := &prover{tableau: newTableau(work, m.Rational(), s.Basis), suspect: suspect(m, s)}
	for k, lower := range p.Lower {
		if lower != nil && p.Upper[k] != nil && lower.Cmp(p.Upper[k]) > 0 {
			crossed := &model.Crossed{Index: k}
			if k >= p.n {
				crossed = &model.Crossed{IsRow: true, Index: k - p.n}
			}
			return &Proof{Solution: model.Solution{Status: model.Infeasible, Crossed: crossed}}, nil
		}
	}
	p.cost = overOne(p.Cost)
	var err error
	for p.Status == "" && err == nil {
		err = p.step()
	}
	p.Basis = &model.Basis{Cols: p.places[:p.n:p.n], Rows: p.places[p.n:]}
	return &p.Proof, err
}

func (p *Proof) conclude(e *model.Evidence) {
	p.Evidence = e
	p.Solution = e.Solution()
}

func (p *Proof) concludeOptimal(r *model.Rational, x, y model.Fractions) (err error) {
	p.conclude(&model.Evidence{Status: model.Optimal, X: x.Wide(1), Y: y.Wide(r.Model.Sense())})
	p.Fraction, err = verify.ExactlyOptimal(r, x, y)
	if err == nil {
		p.Objective, _ = p.Fraction.Float64()
	}
	return err
}

func (p *Proof) concludeUnbounded(r *model.Rational, x, ray model.Fractions) error {
	p.conclude(&model.Evidence{Status: model.Unbounded, X: x.Wide(1), Ray: normalized(ray)})
	return verify.ExactlyUnbounded(r, x, ray)
}

// suspect returns the basic variable that weighs most in a Farkas vector, or -1.
func suspect(m *model.Model, s *model.Solution) int {
	if s.Farkas == nil {
		return -1
	}
	weights := append(make([]float64, m.Cols()), s.Farkas...)
	m.A.AddMulT(weights, 1, s.Farkas)
	for k, place := range slices.Concat(s.Basis.Cols, s.Basis.Rows) {
		weights[k] *= weights[k]
		if place != model.Basic {
			weights[k] = 0
		}
	}
	return slices.Index(weights, slices.Max(weights))
}

type prover struct {
	*tableau
	Proof
	cost model.Fractions
	// guide is the costs that the dual pivots keep optimal: the true ones, or
	// others that suit the basis if those do not.
	guide   *model.Fractions
	suspect int
}

// blandAfter is the number of pivots after which Bland's rule, which cannot
// cycle, takes over from that of the largest fault.
const blandAfter = 500

// step makes one pivot, or reaches a verdict. Dual pivots come first, until the
// basis is feasible.
func (p *prover) step() error {
	if err := p.refactor(); err != nil {
		return err
	}
	v, err := p.point()
	if err != nil {
		return err
	}
	if k, sign := p.mostInfeasible(v); k >= 0 {
		return p.dualPivot(k, sign)
	}
	d, err := p.reducedCosts(p.cost)
	if err != nil {
		return err
	}
	if k := p.mostImproving(d); k >= 0 {
		return p.primalPivot(v, k, -d.Num[k].Sign())
	}
	return p.concludeOptimal(p.Rational, p.ofColumns(v), p.ofRows(d))
}

func (p *prover) ofColumns(v model.Fractions) model.Fractions { return v.Slice(0, p.n) }

func (p *prover) ofRows(v model.Fractions) model.Fractions { return v.Slice(p.n, p.n+p.m) }

// mostInfeasible returns a variable past its bound in the direction of sign, or -1.
func (p *prover) mostInfeasible(v model.Fractions) (worst, sign int) {
	worst, most := -1, new(big.Rat)
	for k, place := range p.places {
		for side := -1; side <= 1 && place == model.Basic; side += 2 {
			room := p.room(v, k, side)
			switch {
			case room == nil || room.Sign() >= 0:
			case p.Pivots >= blandAfter || k == p.suspect:
				return k, side
			case room.Cmp(most) < 0:
				worst = k
				sign = side
				most = room
			}
		}
	}
	return worst, sign
}

func (p *prover) mostImproving(d model.Fractions) int {
	best := -1
	for k, dk := range d.Num {
		if p.canMove(k, -dk.Sign()) && (best < 0 || p.Pivots < blandAfter && dk.CmpAbs(d.Num[best]) > 0) {
			best = k
		}
	}
	return best
}

// ratio keeps the least of some quotients, and of equal ones the first.
type ratio struct {
	index    int
	num, den *big.Int
}

func (r *ratio) offer(index int, num, den *big.Int) {
	if r.num == nil || new(big.Int).Mul(num, r.den).CmpAbs(new(big.Int).Mul(r.num, den)) < 0 {
		*r = ratio{index, num, den}
	}
}

// dualPivot sends the basic variable k back to the bound that it has passed.
func (p *prover) dualPivot(k, sign int) error {
	excess := model.Fractions{Num: zeros(len(p.places)), Den: big.NewInt(1)}
	excess.Num[k].SetInt64(int64(sign))
	slopes, err := p.reducedCosts(excess)
	if err != nil {
		return err
	}
	if p.mostImproving(slopes) < 0 {
		if k >= p.n {
			slopes.Num[k].Mul(slopes.Den, big.NewInt(int64(-sign)))
		}
		y := p.ofRows(slopes)
		p.conclude(&model.Evidence{Status: model.Infeasible, Farkas: normalized(y)})
		return verify.ExactlyInfeasible(p.Rational, y)
	}
	d, err := p.guidingCosts()
	if err != nil {
		return err
	}
	var least ratio
	for other, slope := range slopes.Num {
		if p.canMove(other, -slope.Sign()) {
			least.offer(other, d.Num[other], slope)
		}
	}
	p.exchange(slices.Index(p.head, k), least.index, sign > 0)
	p.Pivots++
	return nil
}

// guidingCosts returns reduced costs that all have the right sign. At the first
// call it moves the costs that need it, by a little more than they need.
func (p *prover) guidingCosts() (model.Fractions, error) {
	if p.guide != nil {
		return p.reducedCosts(*p.guide)
	}
	d, err := p.reducedCosts(p.cost)
	if err != nil {
		return d, err
	}
	const fineness = 100 // bits
	p.guide = &model.Fractions{Num: zeros(len(p.places)), Den: new(big.Int).Lsh(p.cost.Den, fineness)}
	for k, c := range p.guide.Num {
		c.Lsh(p.cost.Num[k], fineness)
		if p.canMove(k, -d.Num[k].Sign()) {
			shift := new(big.Int).Mul(d.Num[k], p.guide.Den)
			c.Sub(c, shift.Add(shift.Quo(shift, d.Den), big.NewInt(int64(d.Num[k].Sign()))))
		}
	}
	// A free variable's reduced cost must be zero, which no short cost gives.
	// Entering first, as the least ratio makes it, does no harm.
	return p.reducedCosts(*p.guide)
}

// primalPivot moves the nonbasic variable k in the direction of sign.
func (p *prover) primalPivot(v model.Fractions, k, sign int) error {
	edge, err := p.edge(k, sign)
	if err != nil {
		return err
	}
	var least ratio
	p.offerBounds(&least, v, edge)
	if least.num == nil {
		return p.concludeUnbounded(p.Rational, p.ofColumns(v), p.ofColumns(edge))
	}
	p.move(k, least.index, edge)
	p.Pivots++
	return nil
}

// offerBounds is the ratio test: it offers the step from v to each bound on the edge.
func (t *tableau) offerBounds(least *ratio, v, edge model.Fractions) {
	for k, rate := range edge.Num {
		if rate.Sign() == 0 {
			continue
		}
		if room := t.room(v, k, rate.Sign()); room != nil {
			least.offer(k, room.Num(), new(big.Int).Mul(rate, room.Denom()))
		}
	}
}

// move follows the entering variable's edge until the blocking one stops it.
func (t *tableau) move(entering, blocking int, edge model.Fractions) {
	if high := edge.Num[blocking].Sign() > 0; blocking == entering {
		t.moveToBound(entering, high)
	} else {
		t.exchange(slices.Index(t.head, blocking), entering, high)
	}
}

// normalized returns a direction with 1 as its largest magnitude.
func normalized(v model.Fractions) model.Wide {
	v.Den = new(big.Int).Abs(slices.MaxFunc(v.Num, (*big.Int).CmpAbs))
	return v.Wide(1)
}
