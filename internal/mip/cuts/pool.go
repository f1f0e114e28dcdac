package cuts

import (
	"cmp"
	"math"
	"slices"

	"example.com/lpsolve/internal/linalg/sparse"
	"example.com/lpsolve/internal/model"
)

const (
	// leastEfficacy is the least distance from the point to a cut.
	leastEfficacy = 1e-5
	// mostCosine is how nearly parallel two cuts of one round may be.
	mostCosine = 0.7
	// A cut may have 100 entries, and lengthShare of the columns more.
	lengthShare = 0.15
	// mostAge is the number of rounds that a cut stays in the pool without being violated.
	mostAge = 8
)

// Pool holds cuts that are not in the LP.
type Pool struct {
	entries []entry
	known   map[uint64]bool
	spread  []float64 // zero between calls
	longest int
	// family is the one whose cuts are being added.
	family   int
	families [recycled + 1]record
}

type entry struct {
	model.Constraint
	norm, score float64
	age, family int
	key         uint64
}

func (p *Pool) init(columns int) {
	p.known, p.spread, p.longest = map[uint64]bool{}, make([]float64, columns), 100+int(float64(columns)*lengthShare)
}

// Add takes a cut aᵀx ≤ b that is new. Unless x is nil, it must cut that off.
func (p *Pool) Add(c model.Constraint, x []float64) bool {
	e := entry{Constraint: c, family: p.family}
	for _, a := range c.Value {
		e.norm += a * a
	}
	e.norm = math.Sqrt(e.norm)
	if len(c.Index) == 0 || x != nil && !(c.Dot(x)-c.Upper > leastEfficacy*e.norm) {
		return false
	}
	e.key = uint64(math.Float32bits(float32(c.Upper / e.norm)))
	for t, j := range c.Index {
		h := (uint64(j+1)<<32 | uint64(math.Float32bits(float32(c.Value[t]/e.norm)))) * 0x9e3779b97f4a7c15
		e.key += (h ^ h>>29) * h
	}
	if p.known[e.key] {
		return false
	}
	p.known[e.key], p.entries = true, append(p.entries, e)
	return true
}

// Select takes out the deepest cuts against x that are not too alike, up to so many cuts and
// entries. The cuts that x meets grow older.
func (p *Pool) Select(x []float64, off func(j int32) bool, most, room int) (chosen []model.Constraint) {
	for k := range p.entries {
		e := &p.entries[k]
		e.score = 0
		excess := e.Dot(x) - e.Upper
		if excess <= leastEfficacy*e.norm {
			e.age++
			continue
		}
		// Only the columns that are off their bounds count: a cut is no worse for being lifted.
		norm, active := 1e-6*e.norm*e.norm, 1.0
		for t, j := range e.Index {
			if off(j) {
				norm, active = norm+e.Value[t]*e.Value[t], active+1
			}
		}
		e.score = excess / math.Sqrt(norm*active) / (1 + float64(len(e.Index))/float64(p.longest))
	}
	slices.SortStableFunc(p.entries, func(a, b entry) int { return cmp.Compare(b.score, a.score) })
	var norms []float64
	for k := range p.entries {
		e := &p.entries[k]
		if e.score == 0 || len(chosen) == most || room < 0 {
			break
		}
		if e.score < p.entries[0].score*1e-3 || p.parallel(e, chosen, norms) {
			e.age += 2
			continue
		}
		p.families[e.family].selected = true
		chosen, norms, room, e.age = append(chosen, e.Constraint), append(norms, e.norm), room-len(e.Index), mostAge+1
	}
	p.entries = slices.DeleteFunc(p.entries, func(e entry) bool {
		if e.age > mostAge {
			delete(p.known, e.key)
		}
		return e.age > mostAge
	})
	return chosen
}

func (p *Pool) parallel(e *entry, chosen []model.Constraint, norms []float64) (is bool) {
	sparse.Axpy(p.spread, 1, e.Index, e.Value)
	for k := 0; k < len(chosen) && !is; k++ {
		is = chosen[k].Dot(p.spread) > mostCosine*e.norm*norms[k]
	}
	for _, j := range e.Index {
		p.spread[j] = 0
	}
	return is
}
