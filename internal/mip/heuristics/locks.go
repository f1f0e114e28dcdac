package heuristics

import (
	"example.com/lpsolve/internal/mip/propagation"
	"example.com/lpsolve/internal/model"
)

// locks counts, for each side, the rows that its rise can violate.
type locks []int32

func countLocks(m *model.Model) locks {
	count := make(locks, propagation.SideCount(m.Cols()))
	for j := range m.Cols() {
		index, value := m.A.Col(j)
		for t, i := range index {
			side, _ := propagation.Term(j, value[t])
			if m.RowUpper[i] < model.Inf {
				count[side]++
			}
			if m.RowLower[i] > -model.Inf {
				count[side.Opposite()]++
			}
		}
	}
	return count
}

func (l locks) up(j int) int32   { return l[propagation.Plus(j)] }
func (l locks) down(j int) int32 { return l[propagation.Minus(j)] }
