package branching

import "example.com/lpsolve/internal/mip/propagation"

// Observation is what raising a side did to a child's LP.
type Observation struct {
	Side propagation.Side
	// UnitGain is the objective's rise for each unit that the column moved. It counts only if Measured is set.
	UnitGain float64
	Measured bool
	CutOff   bool
	// Inferences counts the bounds that propagation drew from the branch.
	Inferences int
}

// history sums observations.
type history struct{ gains, measured, cutOff, inferences, all float64 }

func (h *history) add(o Observation) {
	h.all++
	h.inferences += float64(o.Inferences)
	if o.CutOff {
		h.cutOff++
	}
	if o.Measured {
		h.gains += o.UnitGain
		h.measured++
	}
}

func (h *history) cutoffRate() float64 { return h.cutOff / (h.all + 1) }

// Pseudocosts is the average gain of branching on each side, and how often that cut the child off.
type Pseudocosts struct {
	bySide []history
	total  history
	recent []Observation // since the last TakeRecent
}

// NewPseudocosts returns pseudocosts with no observations.
func NewPseudocosts(columns int) *Pseudocosts {
	return &Pseudocosts{bySide: make([]history, propagation.SideCount(columns))}
}

// Observe adds an observation of the owner's own.
func (p *Pseudocosts) Observe(o Observation) {
	p.Merge(o)
	p.recent = append(p.recent, o)
}

// Merge adds the observations of another worker.
func (p *Pseudocosts) Merge(observations ...Observation) {
	for _, o := range observations {
		p.bySide[o.Side].add(o)
		p.total.add(o)
	}
}

// TakeRecent returns the owner's observations since the last call. They are valid until the next one.
func (p *Pseudocosts) TakeRecent() []Observation {
	recent := p.recent
	p.recent = recent[:0]
	return recent
}

// Clone returns a copy of the averages.
func (p *Pseudocosts) Clone() *Pseudocosts {
	return &Pseudocosts{bySide: append([]history(nil), p.bySide...), total: p.total}
}

// Select returns the pseudocosts of some columns, as for a presolved model.
func (p *Pseudocosts) Select(columns []int32) *Pseudocosts {
	selected := NewPseudocosts(len(columns))
	selected.total = p.total
	for k, j := range columns {
		selected.copyColumn(k, p, int(j))
	}
	return selected
}

// Expand undoes Select, for a model with so many columns in all.
func (p *Pseudocosts) Expand(columns []int32, all int) *Pseudocosts {
	expanded := NewPseudocosts(all)
	expanded.total = p.total
	for k, j := range columns {
		expanded.copyColumn(int(j), p, k)
	}
	return expanded
}

func (p *Pseudocosts) copyColumn(to int, source *Pseudocosts, from int) {
	p.bySide[propagation.Plus(to)] = source.bySide[propagation.Plus(from)]
	p.bySide[propagation.Minus(to)] = source.bySide[propagation.Minus(from)]
}

// average returns the unit gain over all sides, which is never 0.
func (p *Pseudocosts) average() float64 {
	const least = 1e-9
	return (p.total.gains + least) / (p.total.measured + 1)
}

func (p *Pseudocosts) unitGain(side propagation.Side) float64 {
	if h := &p.bySide[side]; h.measured > 0 {
		return h.gains / h.measured
	}
	return p.average()
}

// Gains is what the objective rises by in the two children of a column.
type Gains struct{ Up, Down float64 }

// Estimate returns the gains of branching on column j, whose value has this fractional part.
func (p *Pseudocosts) Estimate(j int, fraction float64) Gains {
	return Gains{
		Up:   (1 - fraction) * p.unitGain(propagation.Plus(j)),
		Down: fraction * p.unitGain(propagation.Minus(j)),
	}
}

// observations returns how often the less known side of column j has been branched on.
func (p *Pseudocosts) observations(j int) float64 {
	return min(p.bySide[propagation.Plus(j)].all, p.bySide[propagation.Minus(j)].all)
}

// inferenceRate returns a side's inferences for each branch, over those of all sides.
func (p *Pseudocosts) inferenceRate(side propagation.Side) float64 {
	if p.total.inferences == 0 {
		return 0
	}
	average := p.total.inferences / p.total.all
	h := &p.bySide[side]
	return (h.inferences + average) / (h.all + 1) / average
}

// score is the product rule, mapped into [0, 1), with a little more for a column whose children are often
// cut off, or imply many bounds.
func (p *Pseudocosts) score(j int, gains Gains) float64 {
	const (
		leastGain       = 1e-4 // so that a gain of 0 does not hide the other child's
		cutoffWeight    = 0.02
		tieWeight       = 1e-3 // so that cutoffs break the ties where nothing gains
		inferenceWeight = 1e-4 // which breaks those that are left
	)
	average := p.average()
	product := max(gains.Up/average, leastGain) * max(gains.Down/average, leastGain)
	mapped := product / (1 + product)
	inferences := p.inferenceRate(propagation.Plus(j)) * p.inferenceRate(propagation.Minus(j))
	cutoffs := p.bySide[propagation.Plus(j)].cutoffRate() + p.bySide[propagation.Minus(j)].cutoffRate()
	return mapped + cutoffWeight*cutoffs*(mapped+tieWeight) + inferenceWeight*inferences/(1+inferences)
}
