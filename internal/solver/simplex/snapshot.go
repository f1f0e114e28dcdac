package simplex

import (
	"slices"

	"example.com/lpsolve/internal/linalg/lu"
	"example.com/lpsolve/internal/solver/basis"
)

// Snapshot is a basis with its weights, for any session on the same rows to return to. Translate
// carries it to other rows.
type Snapshot struct {
	head    []int32
	weights []float32
	mark    lu.Mark
	owner   *Session
}

// mostWeight is within the range of the short floats that a snapshot keeps.
const mostWeight = 1e30

// Snapshot returns where the session is.
func (s *Session) Snapshot() *Snapshot {
	e := s.e
	st := &Snapshot{head: slices.Clone(e.Head), weights: make([]float32, e.M), owner: s}
	if e.Factored {
		st.mark = e.LU.Mark()
	}
	for k, w := range e.rowWeights {
		st.weights[k] = float32(min(max(w, minRowWeight), mostWeight))
	}
	return st
}

// Restore goes back to a snapshot. The signs of the reduced costs then choose the bounds.
func (s *Session) Restore(st *Snapshot) {
	e := s.e
	if !slices.Equal(e.Head, st.head) {
		e.Factored = e.Factored && st.owner == s && e.LU.Rewind(st.mark)
		for _, j := range e.Head {
			e.Slot[j] = -1
		}
		for k, j := range st.head {
			e.Slot[j] = int32(k)
		}
		for k, j := range st.head {
			if old := int(e.Head[k]); old != int(j) {
				e.ChangeBound(old, e.Upper[old]-e.Basics[k].X < e.Basics[k].X-e.Lower[old])
				e.ChangeBound(int(j), false)
			}
		}
		copy(e.Head, st.head)
		s.staleDuals, e.Fresh = true, false
	}
	for k, w := range st.weights {
		e.rowWeights[k] = float64(w)
	}
	e.rescoreAll()
}

// EachBasic calls visit for each variable that is basic in the snapshot.
func (st *Snapshot) EachBasic(visit func(j int)) {
	for _, j := range st.head {
		visit(int(j))
	}
}

// Translate returns a snapshot on the session's rows. rowNow gives the present number of each of
// the snapshot's rows, or −1 for one that is gone, which must have been basic. The rows that the
// snapshot did not have become basic.
func (s *Session) Translate(st *Snapshot, rowNow []int32) *Snapshot {
	e := s.e
	weight := make([]float32, e.N+e.M) // by variable; 0 unless it is to be basic
	for j := e.N; j < len(weight); j++ {
		weight[j] = 1
	}
	for _, i := range rowNow {
		if i >= 0 {
			weight[e.N+int(i)] = 0
		}
	}
	for slot, j := range st.head {
		if row := int(j) - e.N; row < 0 {
			weight[j] = st.weights[slot]
		} else if rowNow[row] >= 0 {
			weight[e.N+int(rowNow[row])] = st.weights[slot]
		}
	}
	// A variable that is basic now keeps its slot, so that the same basis keeps its factors.
	translated := &Snapshot{head: slices.Clone(e.Head), weights: make([]float32, e.M)}
	entering := 0
	for slot, j := range translated.head {
		if weight[j] == 0 {
			for weight[entering] == 0 || e.Slot[entering] >= 0 {
				entering++
			}
			j = int32(entering)
			entering++
		}
		translated.head[slot], translated.weights[slot] = j, weight[j]
	}
	return translated
}

// checkpoint is all of a session's state that a few steps can change.
type checkpoint struct {
	head, slot                  []int32
	x, d, lower, upper, weights []float64
	move                        []int8
	basics                      []basis.Basic
	mark                        lu.Mark
	objective                   float64
}

// strongBranchingRoom is the number of updates that the factors must have room for before strong branching.
const strongBranchingRoom = 60

// BeginStrongBranching notes an optimal state for Undo to restore.
func (s *Session) BeginStrongBranching() {
	e, to := s.e, &s.saved
	if !e.Factored || e.LU.Room() < strongBranchingRoom || e.needsRefactor() {
		e.Factored = false
	}
	_ = s.applyChanges() // if it is stopped, so is every child
	e.strongBranching = true
	to.head = append(to.head[:0], e.Head...)
	to.slot = append(to.slot[:0], e.Slot...)
	to.move = append(to.move[:0], e.Move...)
	to.x = append(to.x[:0], e.X...)
	to.d = append(to.d[:0], e.D...)
	to.weights = append(to.weights[:0], e.rowWeights...)
	to.lower, to.upper = append(to.lower[:0], e.Lower[:e.N]...), append(to.upper[:0], e.Upper[:e.N]...)
	to.basics = append(to.basics[:0], e.Basics...)
	to.mark = e.LU.Mark()
	to.objective = e.objective
}

// Undo takes back the bounds and steps of a child.
func (s *Session) Undo() {
	e, from := s.e, &s.saved
	copy(e.Head, from.head)
	copy(e.Slot, from.slot)
	copy(e.X, from.x)
	copy(e.D, from.d)
	copy(e.rowWeights, from.weights)
	copy(e.Basics, from.basics)
	copy(e.Lower, from.lower)
	copy(e.Upper, from.upper)
	copy(e.model.ColLower, from.lower)
	copy(e.model.ColUpper, from.upper)
	e.SetMoves(from.move)
	e.restoreCosts()
	s.moved.Clear()
	e.objective = from.objective
	e.Fresh = false
	e.Factored = e.LU.Rewind(from.mark)
	s.staleDuals = false
	if !e.Factored && s.applyChanges() == nil {
		s.BeginStrongBranching()
	}
	e.rescoreAll()
	e.mon.Spend(int64(2*e.N + 6*e.M))
}

// EndStrongBranching follows the last Undo.
func (s *Session) EndStrongBranching() { s.e.strongBranching = false }
