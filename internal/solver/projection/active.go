package projection

import (
	"cmp"
	"math"
	"slices"

	"example.com/lpsolve/internal/solver/method"
)

// activity is what is known of a constraint outside the working set.
type activity uint8

const (
	inactive  activity = iota
	dependent          // active, and in the span of the working set
	released           // active, but on its way out
	unknown            // active, to be tested again
)

// activeSet counts the active constraints at the current point.
type activeSet struct {
	state           []activity
	clear           []interval // by constraint, values at which it is surely inactive
	rank, dependent int
	totals          *method.Dependence
	// pending lists the constraints whose state may be out of date, and review is its second buffer.
	pending, review []int32
	forgotten       bool // the dependent constraints are all to be tested again
}

type interval struct{ above, below float64 }

func clearOf(lower, upper float64) interval {
	margin := func(bound float64) float64 { return 2 * activeTol * (1 + min(math.Abs(bound), math.MaxFloat64)) }
	return interval{lower + margin(lower), upper - margin(upper)}
}

func (c *activeSet) setState(k int, state activity) {
	if c.state[k] == dependent {
		c.dependent--
	}
	if state == dependent {
		c.dependent++
	}
	c.state[k] = state
}

// recordStep counts a step from the current point.
func (c *activeSet) recordStep(moved bool) {
	c.totals.Walk++
	if c.dependent > 0 {
		c.totals.Steps++
		if moved {
			c.totals.Moves++
		}
	}
}

func (w *walker) active(k int) bool {
	v := w.value[k]
	tol := activeTol * (1 + math.Abs(v))
	return math.Abs(v-w.lower[k]) <= tol || math.Abs(w.upper[k]-v) <= tol
}

// reviewAll must follow any move other than a step.
func (w *walker) reviewAll() {
	for k, state := range w.state {
		if w.side[k] == 0 && w.active(k) != (state != inactive) {
			w.pending = append(w.pending, int32(k))
		}
	}
}

// updateActive offers each newly active constraint to the working set, equalities
// first. A dependent one needs no second test: a step that releases just one
// constraint either leaves it, or keeps it in the span of the rest.
func (w *walker) updateActive() {
	for k := 0; w.forgotten && k < len(w.state); k++ {
		if w.state[k] == dependent {
			w.setState(k, unknown)
			w.pending = append(w.pending, int32(k))
		}
	}
	w.forgotten = false
	w.review, w.pending = w.pending, w.review[:0]
	order := func(k int32) int {
		if w.equality(int(k)) {
			return int(k) - len(w.value)
		}
		return int(k)
	}
	slices.SortFunc(w.review, func(a, b int32) int { return cmp.Compare(order(a), order(b)) })
	for _, listed := range slices.Compact(w.review) {
		switch k, state := int(listed), w.state[listed]; {
		case w.side[k] != 0 || !w.active(k):
			w.setState(k, inactive)
		case state == dependent:
		case state == released && w.set.Distance(k) > dependentTol:
			w.pending = append(w.pending, listed)
		case state != released && (w.mon.Cancelled() || w.hold(k, w.nearSide(k), dependentTol)):
		default:
			if state == inactive {
				w.totals.Dropped++
			}
			w.setState(k, dependent)
		}
	}
	w.rank = w.n - max(w.set.Nullity()-len(w.pending), 0)
}

// forgetDependence must follow the release of several constraints at once.
func (w *walker) forgetDependence() { w.forgotten = true }
