package verify

import (
	"math"

	"example.com/lpsolve/internal/model"
)

// Sharp is the backward error at which a proof stands. It is a million times
// below the rounding of a float, so that no two models that floats tell apart
// differ by as little.
const Sharp = 1e-22

// Sharper is the backward error that an integer search asks for. Its LPs have fixed columns whose
// huge terms cancel, and so make a real miss a small share of its row.
const Sharper = 1e-27

// sumError is the share of its terms by which a sum of ours may be off.
const sumError = 1e-31

// Proof says how nearly evidence proves its verdict.
//
// Primal and Dual are backward errors, as Oettli and Prager define them: the
// largest share of its own terms by which a sum is on the wrong side. The
// evidence is exact for a model whose every number is within that share of the
// user's. No other number enters, so no choice of units changes them.
type Proof struct {
	// Primal is that of the point and the ray, and Dual that of the multipliers
	// which point at an absent bound.
	Primal, Dual float64
	// Excess is the point's worst miss of a bound, in units of its allowance.
	Excess float64
	// Outside says that the point may miss a bound by more than any rounding excuses.
	Outside bool

	// Of an optimum: its objective, and how far that is from the bound that the
	// multipliers give. Each counts by the whole distance to its bound, however
	// far, as in Neumaier and Shcherbina's safe bounds. Gap is relative to the
	// objective alone. CoarseGap is relative to the objective plus a unit of cost, and
	// counts even the multipliers that are only rounding, which a huge x would inflate.
	Objective, Gap, CoarseGap float64

	// Of a certificate: the contradiction, or the fall of the objective along the
	// ray, and its share of its terms. Allowed is the part of the margin that
	// moving each bound by its allowance, or rounding each cost, would take away.
	Margin, MarginShare, Allowed float64
}

// Error returns the larger backward error, or NaN if either is.
func (p Proof) Error() float64 { return max(p.Primal, p.Dual) }

// leftoverFactor is how far a certificate's margin must exceed what is left of the
// sums that should cancel, or it may be made of those.
const leftoverFactor = 1e3

// Decides reports whether the gap is within tol, or the certificate has a margin.
func (p Proof) Decides(status model.Status, tol float64) bool {
	if p.Outside {
		return false
	}
	if status == model.Optimal {
		return max(p.Gap, p.CoarseGap) <= tol && !math.IsInf(p.Objective, 0)
	}
	return p.MarginShare > leftoverFactor*max(p.Error(), Sharp)
}

// Prover measures evidence against the decimals of a model.
type Prover struct {
	m     *model.Model
	tails *model.Tails
	tol   Tolerance
}

// NewProver returns the prover for a model with these tails.
func NewProver(m *model.Model, tails *model.Tails, tol Tolerance) Prover {
	return Prover{m, tails, tol}
}

// Measure returns what the evidence proves.
func (v Prover) Measure(e *model.Evidence) (p Proof) {
	switch e.Status {
	case model.Optimal:
		v.measureOptimum(&p, e.X, e.Y)
	case model.Infeasible:
		v.measureFarkas(&p, e.Farkas)
	default:
		v.measurePoint(&p, e.X)
		v.measureRay(&p, e.Ray)
	}
	return p
}

// limits is the bounds of the rows, or of the columns.
type limits struct {
	lower, upper         []float64
	lowerTail, upperTail model.Tail
}

func (v Prover) rows() limits {
	return limits{v.m.RowLower, v.m.RowUpper, v.tails.RowLower, v.tails.RowUpper}
}

func (v Prover) columns() limits {
	return limits{v.m.ColLower, v.m.ColUpper, v.tails.ColLower, v.tails.ColUpper}
}

// pointedAt returns the bound that a multiplier of this sign belongs to.
func (l limits) pointedAt(k int, multiplier float64) (bound, tail float64) {
	if multiplier < 0 {
		return l.upper[k], l.upperTail.At(k)
	}
	return l.lower[k], l.lowerTail.At(k)
}

// hold notes how far s is outside the bounds of k.
func (v Prover) hold(p *Proof, l limits, k int, s sum) {
	below, above := -s.less(l.lower[k], l.lowerTail.At(k)), s.less(l.upper[k], l.upperTail.At(k))
	// A huge x would make any miss a small share, so the miss is limited in itself too.
	p.Outside = p.Outside || !(max(below, above)+sumError*s.size <= max(mostRounding, v.tol.Accept()))
	if miss := max(below, above); !(miss <= 0) {
		bound, _ := l.pointedAt(k, below-above)
		size := s.size + math.Abs(bound)
		p.Primal = max(p.Primal, miss/size)
		p.Excess = max(p.Excess, miss/v.tol.Allowance(size, v.tails.Rounding()))
	}
}

// measurePoint returns Ax.
func (v Prover) measurePoint(p *Proof, x model.Wide) []sum {
	columns := v.columns()
	rows := v.rows()
	activities := product(v.m.A, v.tails.A, x)
	for j := range x.Hi {
		v.hold(p, columns, j, entry(x, j))
	}
	for i, activity := range activities {
		v.hold(p, rows, i, activity)
	}
	return activities
}

// gapFloor, times the unit of cost, is the size below which an objective is zero.
const gapFloor = 1e-6

func (v Prover) measureOptimum(p *Proof, x, y model.Wide) {
	m := v.m
	columns := v.columns()
	rows := v.rows()
	activities := v.measurePoint(p, x)
	gap := 0.0
	doubt := 0.0
	weigh := func(l limits, k int, multiplier, at sum) {
		d := multiplier.rounded()
		if multiplier.size == 0 {
			return
		}
		bound, tail := l.pointedAt(k, m.Sense()*d)
		if math.IsInf(bound, 0) {
			p.Dual, bound = max(p.Dual, math.Abs(d)/multiplier.size), 0
		}
		distance := math.Abs(at.less(bound, tail))
		doubt += math.Abs(d)*distance + sumError*multiplier.size*at.size
		if math.Abs(d) > Sharp*multiplier.size && distance > Sharp*at.size {
			gap += math.Abs(d) * distance
		}
	}
	var objective sum
	for j, hi := range x.Hi {
		var d sum
		if m.Quadratic() {
			d.addColumn(1, m.Q, v.tails.Q, j, x)
			objective.addProduct(d.value/2, d.lost/2, hi, x.Lo[j])
		}
		objective.addProduct(m.Cost[j], v.tails.Cost.At(j), hi, x.Lo[j])
		d.addProduct(m.Cost[j], v.tails.Cost.At(j), 1, 0)
		d.addColumn(-1, m.A, v.tails.A, j, y)
		weigh(columns, j, d, entry(x, j))
	}
	for i, activity := range activities {
		weigh(rows, i, entry(y, i), activity)
	}
	p.Objective = objective.less(-m.Offset, -v.tails.Offset)
	if math.Abs(p.Objective) <= 100*sumError*(objective.size+math.Abs(m.Offset)) {
		p.Objective = 0
	}
	unit, size := costUnit(m), objectiveSize(m, p.Objective)
	p.Gap, p.CoarseGap = gap/(gapFloor*unit+size), doubt/(unit+size)
}

// The rows imply (Aᵀy)ᵀx ≥ β, where β takes the lower bound of each row with y > 0
// and the upper of each with y < 0. The margin is β less the most that any x
// within its bounds reaches.
func (v Prover) measureFarkas(p *Proof, y model.Wide) {
	var margin sum
	weigh := func(l limits, k int, multiplier sum) {
		d := multiplier.rounded()
		if d == 0 {
			return
		}
		if bound, tail := l.pointedAt(k, d); math.IsInf(bound, 0) {
			p.Dual = max(p.Dual, math.Abs(d)/multiplier.size)
		} else {
			margin.addProduct(d, multiplier.less(d, 0), bound, tail)
			p.Allowed += math.Abs(d) * v.tol.Allowance(math.Abs(bound), v.tails.Rounding())
		}
	}
	columns, rows := v.columns(), v.rows()
	for i := range y.Hi {
		weigh(rows, i, entry(y, i))
	}
	for j := range v.m.Cols() {
		var d sum
		d.addColumn(-1, v.m.A, v.tails.A, j, y)
		weigh(columns, j, d)
	}
	p.Margin, p.MarginShare = margin.rounded(), margin.rounded()/margin.size
}

// A ray must meet no bound, have no curvature, and improve the objective.
func (v Prover) measureRay(p *Proof, ray model.Wide) {
	m := v.m
	cancel := func(s sum) {
		if s.rounded() != 0 {
			p.Primal = max(p.Primal, math.Abs(s.rounded())/s.size)
		}
	}
	pass := func(l limits, k int, rate sum) {
		if bound, _ := l.pointedAt(k, -rate.rounded()); !math.IsInf(bound, 0) {
			cancel(rate)
		}
	}
	var fall sum
	columns, rows := v.columns(), v.rows()
	for j, hi := range ray.Hi {
		pass(columns, j, entry(ray, j))
		fall.addProduct(m.Cost[j], v.tails.Cost.At(j), -m.Sense()*hi, -m.Sense()*ray.Lo[j])
	}
	for i, rate := range product(m.A, v.tails.A, ray) {
		pass(rows, i, rate)
	}
	if m.Quadratic() {
		for _, curvature := range product(m.Q, v.tails.Q, ray) {
			cancel(curvature)
		}
	}
	p.Margin = fall.rounded()
	p.MarginShare = fall.rounded() / fall.size
	p.Allowed = 2 * epsilon * fall.size
}

// Objective returns the objective at x, with no error but its last rounding.
func (v Prover) Objective(x []float64) float64 {
	var objective sum
	for j, xj := range x {
		if v.m.Quadratic() {
			var slope sum
			slope.addColumn(1, v.m.Q, v.tails.Q, j, narrow(x))
			objective.addProduct(slope.value/2, slope.lost/2, xj, 0)
		}
		objective.addProduct(v.m.Cost[j], v.tails.Cost.At(j), xj, 0)
	}
	return objective.less(-v.m.Offset, -v.tails.Offset)
}

// Miss returns the largest distance by which x misses the bound of a row.
func (v Prover) Miss(x []float64) (miss float64) {
	for i, s := range product(v.m.A, v.tails.A, narrow(x)) {
		miss = max(miss, -s.less(v.m.RowLower[i], v.tails.RowLower.At(i)), s.less(v.m.RowUpper[i], v.tails.RowUpper.At(i)))
	}
	return miss
}

// costUnit is the size below which a cost counts as small: the largest, at most 1.
func costUnit(m *model.Model) float64 {
	largest := model.MaxAbs(m.Cost)
	largest = max(largest, model.MaxAbs(m.Q.Values()))
	return atMostOne(largest)
}

// objectiveSize is the smaller of an objective's sizes with and without the
// constant, so that neither a large constant nor one that cancels hides an error.
func objectiveSize(m *model.Model, objective float64) float64 {
	return min(math.Abs(objective), math.Abs(objective-m.Offset))
}

// Shortfall returns how far an objective is from the optimum, relative to that.
// What a float cannot hold of the optimum does not count.
func Shortfall(m *model.Model, objective, optimum float64) float64 {
	return max(math.Abs(objective-optimum)-epsilon*math.Abs(optimum), 0) / (costUnit(m) + objectiveSize(m, optimum))
}
