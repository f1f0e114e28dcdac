package verify

import (
	"math"

	"example.com/lpsolve/internal/model"
)

// The kinds of violation that only an integer model has.
const (
	Integrality    = "integrality"
	Semicontinuity = "semicontinuity"
	OrderedSet     = "ordered set"
)

// Discreteness lists the columns at which x is not whole, or is neither zero nor within the
// bounds of a semicontinuous column, or is one nonzero too many for a set.
func Discreteness(m *model.Model, x []float64) (all []Violation) {
	add := func(kind string, j int, amount float64) {
		if amount != 0 {
			all = append(all, Violation{Kind: kind, Index: j, Amount: amount, Relative: amount})
		}
	}
	for j, xj := range x {
		if m.Is(j, model.Integer) {
			add(Integrality, j, math.Abs(xj-math.Round(xj)))
		}
		if m.Is(j, model.Semicontinuous) {
			add(Semicontinuity, j, min(math.Abs(xj), max(m.ColLower[j]-xj, xj-m.ColUpper[j], 0)))
		}
	}
	for _, set := range m.Sets {
		first := set.Window(x)
		for k, member := range set.Members {
			if k < first || k >= first+set.Order {
				add(OrderedSet, int(member.Column), math.Abs(x[member.Column]))
			}
		}
	}
	return all
}
