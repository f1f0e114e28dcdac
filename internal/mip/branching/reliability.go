// Package branching chooses the column to branch on, and the child to solve first.
//
// The rule is that of Achterberg, Koch and Martin's "Branching rules revisited": pseudocosts, with
// strong branching on the columns whose pseudocosts are not yet reliable. Inferences and conflicts
// count a little too, as in Achterberg and Berthold's "Hybrid branching".
package branching

import (
	"cmp"
	"math"
	"slices"

	"example.com/lpsolve/internal/mip/propagation"
	"example.com/lpsolve/internal/mip/relaxation"
	"example.com/lpsolve/internal/solver/method"
)

// Reliability is one worker's reliability branching.
type Reliability struct {
	LP          *relaxation.LP
	Monitor     *method.Monitor
	Pseudocosts *Pseudocosts
	// NoStrongBranching leaves the choice to the pseudocosts alone.
	NoStrongBranching bool
	// SubMIPDepth is 0 in the main search. A sub-MIP spends less on strong branching.
	SubMIPDepth int
	// Priorities, unless it is nil, leaves to the rule only the fractional columns with the highest.
	Priorities []float64

	candidates       []candidate
	strongIterations int
}

// Node is what the rule needs to know of a node whose LP is solved, and of the search so far.
type Node struct {
	Fractional []int
	Cutoff     float64
	// Root is the point of the root's LP. Incumbent may be nil.
	Root, Incumbent []float64
	// The nodes that the worker has solved, and the iterations of their LPs.
	Nodes, Iterations int
}

// Decision is how to go on from a node.
type Decision struct {
	// Bound is that of the child to solve first. The other child has its negation.
	Bound propagation.Literal
	// Estimates guess the best objective below the first child and the second.
	Estimates [2]float64
	// Tightens says that strong branching has cut off the other child. The node then needs no
	// children: Bound holds in it, and it is to be solved again.
	Tightens bool
}

// candidate is a fractional column.
type candidate struct {
	column int
	gains  Gains
	score  float64
}

// Decide chooses among the fractional columns.
func (r *Reliability) Decide(n Node) Decision {
	r.listCandidates(n.Fractional)
	best, tightening := r.choose(n)
	if tightening != nil {
		return Decision{Bound: *tightening, Tightens: true}
	}
	// The estimate of a node adds the lesser gain of each fractional column to its objective.
	others := r.LP.Objective
	for _, c := range r.candidates {
		others += min(c.gains.Up, c.gains.Down)
	}
	others -= min(best.gains.Up, best.gains.Down)
	up := propagation.AtLeast(best.column, math.Ceil(r.LP.X[best.column]))
	if r.goesUpFirst(n, best) {
		return Decision{Bound: up, Estimates: [2]float64{others + best.gains.Up, others + best.gains.Down}}
	}
	return Decision{Bound: up.Not(), Estimates: [2]float64{others + best.gains.Down, others + best.gains.Up}}
}

func (r *Reliability) listCandidates(fractional []int) {
	r.candidates = r.candidates[:0]
	for _, j := range r.mostUrgent(fractional) {
		gains := r.Pseudocosts.Estimate(j, r.LP.X[j]-math.Floor(r.LP.X[j]))
		r.candidates = append(r.candidates, candidate{j, gains, r.score(j, gains)})
	}
	r.Monitor.Spend(int64(100*len(r.candidates) + 3*len(r.LP.X)))
}

// mostUrgent returns those of some columns that have the highest priority.
func (r *Reliability) mostUrgent(columns []int) []int {
	if r.Priorities == nil {
		return columns
	}
	first := slices.MaxFunc(columns, func(j, k int) int { return cmp.Compare(r.Priorities[j], r.Priorities[k]) })
	return slices.DeleteFunc(slices.Clone(columns), func(j int) bool { return r.Priorities[j] < r.Priorities[first] })
}

// score adds to that of the pseudocosts a little for a column that has been in many recent conflicts.
func (r *Reliability) score(j int, gains Gains) float64 {
	const conflictWeight = 0.01
	activity := r.LP.Domain.ConflictActivity(j)
	return r.Pseudocosts.score(j, gains) + conflictWeight*activity/(1+activity)
}

// goesUpFirst follows Martin's rule, which goes on the way that the column has come from the root.
// If it has not come far, the search goes toward the incumbent.
func (r *Reliability) goesUpFirst(n Node, c candidate) bool {
	const far = 0.4
	x := r.LP.X[c.column]
	switch moved := x - n.Root[c.column]; {
	case math.Abs(moved) > far:
		return moved > 0
	case n.Incumbent != nil:
		return n.Incumbent[c.column] > x
	}
	return r.LP.Domain.Binary(c.column) || c.gains.Up < c.gains.Down
}

const (
	// lookahead is how many candidates in a row may fail to beat the best before the choice is made.
	lookahead = 8
	// mostStrongWork bounds the strong branching for one choice, where iterations are dear.
	mostStrongWork = 200e6
)

// choose returns the candidate with the best score, or a bound that strong branching has proved.
func (r *Reliability) choose(n Node) (best candidate, tightening *propagation.Literal) {
	bestFirst := func(a, b candidate) int { return cmp.Compare(b.score, a.score) }
	reliable := func(c candidate) bool { return r.Pseudocosts.observations(c.column) >= r.threshold(n) }
	unreliable := func(c candidate) bool { return !reliable(c) }
	if !slices.ContainsFunc(r.candidates, unreliable) || len(r.candidates) == 1 {
		return slices.MinFunc(r.candidates, bestFirst), nil
	}
	slices.SortStableFunc(r.candidates, bestFirst)
	if k := slices.IndexFunc(r.candidates, reliable); k >= 0 {
		best = r.candidates[k]
	}
	r.LP.BeginStrongBranching()
	defer r.LP.EndStrongBranching()
	sinceBest, workLimit := 0, r.Monitor.Done()+mostStrongWork
	for k := range r.candidates {
		if sinceBest == lookahead || k > 0 && (r.Monitor.Stopped() || r.Monitor.Done() > workLimit) {
			break
		}
		sinceBest++
		c := &r.candidates[k]
		if reliable(*c) {
			continue
		}
		if proved := r.strongBranch(n, c); proved != nil {
			return best, proved
		}
		if best.score > 0 {
			// Scores are relative to the average gain, which strong branching has just moved.
			best.score = r.score(best.column, best.gains)
		}
		if c.score > best.score {
			best, sinceBest = *c, 0
		}
	}
	if best.score == 0 {
		best = r.candidates[0]
	}
	return best, nil
}
