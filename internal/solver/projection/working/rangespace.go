package working

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.com/lpsolve/internal/linalg/kernel"
	"example.com/lpsolve/internal/linalg/ldl"
	"example.com/lpsolve/internal/linalg/sparse"
)

// rangeSpace projects by Mg = g − Vᵀy, where VVᵀy = Vg. That squares the condition of V, so
// each projection is repeated until it is accurate, and is the start of the next one.
type rangeSpace struct {
	*sparseSet
	gram
	// main is the projection of the gradient. probe is that of a random vector, whose product
	// with a normal is about the normal's distance from the span of the set.
	main, probe projection
	inaccurate  bool // repeating a projection has not helped
	work        []float64
	change      []float64 // in y, by row
	lambda      []float64
}

// projection keeps d = g − Vᵀy on the free columns, and rate = (d, Ad).
type projection struct {
	g, y, rate []float64
	begun      bool // those equations hold
	complete   bool // and the held rows' rates are zero
}

func newRangeSpace(set *sparseSet) *rangeSpace {
	s := &rangeSpace{sparseSet: set, change: make([]float64, set.m), lambda: make([]float64, set.n+set.m)}
	size := s.findBorder()
	s.factor = ldl.NewModifiable(size)
	s.entries = sparse.NewVector(size)
	s.position = make([]int32, s.m)
	s.work = make([]float64, size)
	s.main, s.probe = s.newProjection(), s.newProjection()
	random := rand.New(rand.NewPCG(1, 2))
	for j := range s.probe.g {
		s.probe.g[j] = random.NormFloat64()
	}
	return s
}

func (s *rangeSpace) newProjection() projection {
	return projection{g: make([]float64, s.n), y: make([]float64, s.m), rate: make([]float64, s.n+s.m)}
}

func (s *rangeSpace) build() {
	s.factorize(clearPivot + 10*s.shift)
	s.main.begun, s.probe.begun = false, false
	s.inaccurate = false
}

// rebuild factorizes rows that are known to be independent.
func (s *rangeSpace) rebuild() {
	rows := s.rows
	s.factorize(s.shift / 2)
	if s.rows != rows {
		s.main.begun, s.probe.begun = false, false
	}
}

// move adds v to entry j of the direction.
func (s *rangeSpace) move(p *projection, j int, v float64) {
	p.rate[j] += v
	s.ByColumns.AddCol(p.rate[s.n:], v, j)
}

func (s *rangeSpace) begin(p *projection) {
	clear(p.y)
	clear(p.rate)
	for _, j := range s.free {
		if p.g[j] != 0 {
			s.move(p, int(j), p.g[j])
		}
	}
	p.begun, p.complete = true, false
}

const (
	// The rates of the held rows, over the length of the direction, that a projection aims
	// for, and the most that it may be left with.
	aimRate, mostRate = 1e-12, 1e-10
	// vanished is the share of its length at which all that is left of a vector is rounding.
	vanished = 1e-15
)

// finish completes the projection p.
func (s *rangeSpace) finish(p *projection) {
	if s.needsRefactor() {
		s.rebuild()
	} else if s.shuffled > 8+len(s.free)/64 {
		s.sortFree()
	}
	if !p.begun {
		s.begin(p)
	}
	for before, rebuilt := math.Inf(1), false; !p.complete && !s.mon.Cancelled(); {
		length := kernel.Norm(p.rate[:s.n])
		worst := s.loadResidual(p.rate[s.n:], aimRate*length/4)
		switch slow := !(worst < before/10); {
		case worst <= aimRate*length || slow && worst <= mostRate*length ||
			before < math.Inf(1) && length <= vanished*kernel.Norm(p.g):
			p.complete = true
		case !slow:
			s.correct(p)
			before = worst
		case rebuilt:
			p.complete, s.inaccurate = true, true
		default:
			s.rebuild()
			s.begin(p)
			before, rebuilt = math.Inf(1), true
		}
	}
}

// loadResidual puts the held rows' rates in work, and returns the largest. Those up to noise
// are left out, which keeps the solve sparse.
func (s *rangeSpace) loadResidual(rates []float64, noise float64) (worst float64) {
	clear(s.work)
	held := s.held[s.n:][:len(rates)]
	for i, r := range rates {
		if held[i] && !(r*r <= noise*noise) {
			s.work[s.position[i]], worst = r, max(worst, math.Abs(r))
		}
	}
	return worst
}

// correct takes the residual in work out of p.
func (s *rangeSpace) correct(p *projection) {
	s.factor.Solve(s.work)
	for i, at := range s.position {
		s.change[i] = s.work[at]
	}
	kernel.Axpy(p.y, 1, s.change)
	clear(p.rate[s.n:])
	sweep(s.ByColumns, s.free, s.change, p.rate[:s.n], p.rate[s.n:])
}

// sweep sets d −= Aᵀy on the listed columns, and adds Ad to rates. It is the inner loop of
// a long walk, and so the usual lengths of a column are written out.
func sweep(a *sparse.Matrix, columns []int32, y, d, rates []float64) {
	starts := a.Start
	index := a.Index
	value := a.Value[:len(a.Index)]
	rates = rates[:len(y)]
	for _, j := range columns {
		t := int(starts[j])
		end := int(starts[j+1])
		dj := d[j]
		switch end - t {
		case 1:
			i, v := index[t], value[t]
			dj -= v * y[i]
			rates[i] += v * dj
		case 2:
			i := index[t]
			k := index[t+1]
			v := value[t]
			w := value[t+1]
			dj -= v*y[i] + w*y[k]
			rates[i] += v * dj
			rates[k] += w * dj
		case 3:
			i := index[t]
			k := index[t+1]
			l := index[t+2]
			u := value[t]
			v := value[t+1]
			w := value[t+2]
			dj -= u*y[i] + v*y[k] + w*y[l]
			rates[i] += u * dj
			rates[k] += v * dj
			rates[l] += w * dj
		default:
			rows, values := index[t:end], value[t:end]
			dj -= sparse.Dot(rows, values, y)
			sparse.Axpy(rates, dj, rows, values)
		}
		d[j] = dj
	}
}

// aimAt makes main the projection of g.
func (s *rangeSpace) aimAt(g []float64) {
	if !slices.Equal(g, s.main.g) {
		copy(s.main.g, g)
		s.main.begun = false
	}
	s.finish(&s.main)
}

func (s *rangeSpace) project(rate, g []float64) {
	s.aimAt(g)
	copy(rate, s.main.rate)
}

func (s *rangeSpace) nullVector(rate []float64) {
	s.finish(&s.probe)
	copy(rate, s.probe.rate)
}

func (s *rangeSpace) multipliers(g []float64, refine bool) []float64 {
	s.main.begun = s.main.begun && !refine
	s.aimAt(g)
	copy(s.lambda, g)
	copy(s.lambda[s.n:], s.main.y)
	s.ByColumns.AddMulT(s.lambda, -1, s.main.y)
	return s.lambda
}

func (s *rangeSpace) shortest(d, r []float64) {
	p, miss := s.newProjection(), make([]float64, s.m)
	for pass, before := 0, math.Inf(1); pass < 5; pass++ {
		floats.SubTo(miss, p.rate[s.n:], r)
		worst := s.loadResidual(miss, 0)
		if !(worst < before/10) || worst == 0 {
			break
		}
		s.correct(&p)
		before = worst
	}
	copy(d, p.rate)
}

// clearDistance is the least distance that the factor alone can be trusted for.
const clearDistance = 0.03

// roughDistance is right if it is at least clearDistance.
func (s *rangeSpace) roughDistance(k int) float64 {
	if !s.sound {
		return 0
	}
	own := s.products(k)
	return math.Sqrt(max(own-s.factor.Form(s.entries), 0))
}

func (s *rangeSpace) distance(k int) float64 {
	if s.freeLength(k) == 0 {
		return 0
	}
	if rough := s.roughDistance(k); rough >= clearDistance {
		return rough
	}
	s.finish(&s.probe)
	if seen := math.Abs(s.probe.rate[k]); seen < noiseRate {
		return seen
	}
	p := s.newProjection()
	s.AddTo(p.g, 1, k)
	s.finish(&p)
	return kernel.Norm(p.rate[:s.n])
}

// noiseRate is the most that rounding gives a dependent constraint as its rate along the probe.
const noiseRate = 1e-9

// independent reports whether k seems further than tol from the span of the set.
func (s *rangeSpace) independent(k int, tol float64) bool {
	tol = max(tol, noiseRate)
	known := func(p *projection) bool { return p.begun && p.complete }
	switch {
	case s.freeLength(k) == 0:
		return false
	case known(&s.main) &&
		math.Abs(s.main.rate[k]) > 100*tol*kernel.Norm(s.main.rate[:s.n])+noiseRate*kernel.Norm(s.main.g):
		return true
	case !known(&s.probe) && s.roughDistance(k) >= clearDistance:
		return true
	}
	s.finish(&s.probe)
	return math.Abs(s.probe.rate[k]) > tol
}

func (s *rangeSpace) add(k int, tol float64) bool {
	if !s.independent(k, tol) {
		return false
	}
	if k < s.n {
		s.fixColumn(k)
	} else if !s.insertRow(k-s.n, s.shift/2) {
		s.sound = false
	}
	s.enter(k)
	for _, p := range []*projection{&s.main, &s.probe} {
		p.complete = false
		if k < s.n && p.begun {
			s.move(p, k, -p.rate[k])
		}
	}
	return true
}

func (s *rangeSpace) drop(k int) {
	s.leave(k)
	if k < s.n {
		s.freeColumn(k)
	} else if p := s.position[k-s.n]; s.factor.Has(p) {
		s.sound = s.factor.Remove(p) && s.sound
	}
	for _, p := range []*projection{&s.main, &s.probe} {
		p.complete = false
		if k < s.n && p.begun {
			s.move(p, k, p.g[k]-s.ByColumns.ColDot(k, p.y))
		} else {
			p.begun = false
		}
	}
}
