package working

import (
	"math"
	"slices"

	"example.com/lpsolve/internal/linalg/lu"
	"example.com/lpsolve/internal/linalg/sparse"
	"example.com/lpsolve/internal/solver/basis"
)

// partition splits the variables of [A I]. Those whose constraints are held are nonbasic;
// of the others m are basic, and the rest, as many as the nullity, are superbasic.
type partition struct {
	basis  *basis.Basis
	super  []int32
	solved int // the variable whose column was last solved with these factors, or -1
}

const (
	// leastPivot is the least entry of B⁻¹S that shows a constraint to be independent.
	leastPivot = 1e-11
	// firstBasisPivot is the least pivot of a first basis, while there are columns to choose from.
	firstBasisPivot = 1e-3
	// longEdge is the entry of B⁻¹S at which a superbasic does better in the basis.
	longEdge = 100
)

// chooseBasis starts from the logicals of the rows that are not held, and any free columns.
func (s *nullSpace) chooseBasis() {
	var members []int32
	for k := s.n; k < len(s.held); k++ {
		if !s.held[k] {
			members = append(members, int32(k))
		}
	}
	members = append(members, s.free[:min(len(s.free), s.rows)]...)
	s.basis = basis.New(s.ByColumns, members)
	s.basis.LU.Stop, s.basis.LU.Reserve = s.mon.Cancelled, s.mon.Reserve
	if s.Nullity() > 0 {
		s.basis.LU.LeastPivot = firstBasisPivot
	}
	s.refactor()
}

// refactor factorizes the basis afresh, and reports whether it had to be repaired.
func (s *nullSpace) refactor() (repaired bool) {
	for round := 0; ; round++ {
		repairs, err := s.basis.Refactor()
		s.solved = -1
		s.basis.LU.LeastPivot = lu.DefaultLeastPivot
		repaired = repaired || len(repairs) > 0
		s.super = s.super[:0]
		for k, slot := range s.basis.Slot {
			if slot < 0 && !s.held[k] {
				s.super = append(s.super, int32(k))
			}
		}
		if err != nil || len(repairs) == 0 || s.evictHeld(round) {
			return repaired
		}
	}
}

// patientRounds bounds the factorizations in a row that try to keep every held row.
const patientRounds = 200

// evictHeld pivots out the logicals of held rows, which a repair has made basic. One that no
// superbasic can replace depends on the others. It returns false if the factors give out.
func (s *nullSpace) evictHeld(round int) bool {
	for _, k := range slices.Clone(s.basis.Head) {
		if !s.held[k] || s.basis.Slot[k] < 0 {
			continue
		}
		if round > patientRounds || !s.replace(int(k), 1e3*leastPivot) {
			s.lose(int(k))
		}
		if !s.basis.Factored {
			return false
		}
	}
	return true
}

func (s *nullSpace) solveColumn(k int) {
	if s.solved != k {
		s.basis.SolveColumn(k)
		s.solved = k
	}
}

// makeNonbasic takes k out of the basic or the superbasic variables, if it can be.
func (s *nullSpace) makeNonbasic(k int) bool {
	if s.basis.Slot[k] >= 0 {
		return s.replace(k, leastPivot)
	}
	at := slices.Index(s.super, int32(k))
	s.super = slices.Delete(s.super, at, at+1)
	return true
}

// replace gives basic k's slot to the superbasic of the largest pivot, if that is over least.
func (s *nullSpace) replace(k int, least float64) bool {
	if len(s.super) == 0 || s.mon.Cancelled() {
		return false
	}
	slot, best := int(s.basis.Slot[k]), 0
	s.basis.SolveRow(slot)
	for t, largest := 0, 0.0; t < len(s.super); t++ {
		if pivot := math.Abs(s.basis.ColumnDot(int(s.super[t]), s.basis.Rho.Value)); pivot > largest {
			best, largest = t, pivot
		}
	}
	s.solveColumn(int(s.super[best]))
	if !(math.Abs(s.basis.Column.Value[slot]) > least) {
		return false
	}
	s.basis.Replace(slot, int(s.super[best]))
	s.super, s.solved = slices.Delete(s.super, best, best+1), -1
	return true
}

// shortenEdge swaps superbasic number t with a basic variable that moves far faster along
// its edge. Long edges are nearly parallel, and Z would lose digits to them.
func (s *nullSpace) shortenEdge(t int) {
	b, q := s.basis, int(s.super[t])
	s.solveColumn(q)
	slot, largest := -1, float64(longEdge)
	for _, r := range b.Column.Index {
		if v := math.Abs(b.Column.Value[r]); v > largest {
			slot, largest = int(r), v
		}
	}
	if slot < 0 || b.LU.Updates() >= mostSwaps {
		return
	}
	s.super[t], s.solved = b.Head[slot], -1
	b.Replace(slot, q)
}

// mostSwaps keeps the swaps within the updates that any factors have room for.
const mostSwaps = 90

// priceOut changes the duals, which are lambda's entries for the rows, so that the
// multipliers of the basic variables vanish. After a pivot just one of them does not.
func (s *nullSpace) priceOut(lambda []float64) {
	change := s.basis.Rho
	change.Clear()
	for slot, k := range s.basis.Head {
		if v := lambda[k]; v != 0 && int(k) < s.n {
			change.Add(int32(slot), v)
		} else if v != 0 {
			change.Add(int32(slot), -v)
		}
	}
	if len(change.Index) == 0 || s.mon.Cancelled() {
		return
	}
	unit := toUnitSize(change)
	s.basis.LU.SolveT(change)
	for _, i := range change.Index {
		lambda[s.n+int(i)] += unit * change.Value[i]
		s.ByRows.AddCol(lambda, -unit*change.Value[i], int(i))
	}
	for _, k := range s.basis.Head {
		lambda[k] = 0
	}
}

// solveBasics sets d to the move of the basic columns that gives the held rows the rates r.
func (s *nullSpace) solveBasics(d, r []float64) {
	move := s.basis.Rho
	move.Clear()
	clear(d)
	for i, v := range r {
		if v != 0 && s.held[s.n+i] {
			move.Add(int32(i), v)
		}
	}
	if len(move.Index) == 0 || s.mon.Cancelled() {
		return
	}
	unit := toUnitSize(move)
	s.basis.LU.Solve(move)
	for _, slot := range move.Index {
		if j := s.basis.Head[slot]; int(j) < s.n {
			d[j] = unit * move.Value[slot]
		}
	}
}

// toUnitSize divides v by its largest entry, which it returns. A solve would drop a small v as noise.
func toUnitSize(v *sparse.Vector) (largest float64) {
	for _, i := range v.Index {
		largest = max(largest, math.Abs(v.Value[i]))
	}
	for _, i := range v.Index {
		v.Value[i] /= largest
	}
	return largest
}
