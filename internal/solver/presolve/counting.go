package presolve

import "example.com/lpsolve/internal/solver/statistics"

// rule names a reduction in the statistics.
type rule int

const (
	singletonRows rule = iota
	redundantRows
	forcingRows
	doubletonEquations
	integerRows
	fixedColumns
	unlockedColumns
	freeColumns
	dominatedColumns
	duplicateRows
	duplicateColumns
	dependentEquations
	slackColumns
	impliedRows
	impliedBounds
	dependentColumns
	switchedColumns
	congruences
	parities
	dualBounds
	dominatedPairs
	stuffing
	sparsifying
)

var ruleNames = [...]string{
	singletonRows:      "singleton rows",
	redundantRows:      "redundant rows",
	forcingRows:        "forcing rows",
	doubletonEquations: "doubleton equations",
	integerRows:        "integer tightening",
	fixedColumns:       "fixed columns",
	unlockedColumns:    "dual fixing",
	freeColumns:        "free column substitution",
	dominatedColumns:   "dominated columns",
	duplicateRows:      "duplicate rows",
	duplicateColumns:   "duplicate columns",
	dependentEquations: "dependent equations",
	slackColumns:       "slack columns",
	impliedRows:        "implied rows",
	impliedBounds:      "implied bounds",
	dependentColumns:   "dependent free columns",
	switchedColumns:    "switched columns",
	congruences:        "congruences",
	parities:           "equations modulo 2",
	dualBounds:         "dual bounds",
	dominatedPairs:     "dominance between columns",
	stuffing:           "stuffing",
	sparsifying:        "sparsifying",
}

// countOn has the rules count their calls on a sheet, if there is one.
func (r *reducer) countOn(sheet *statistics.Sheet) {
	if sheet == nil {
		return
	}
	for _, name := range ruleNames {
		r.counters = append(r.counters, sheet.Counter(statistics.Reduction, name))
	}
}

// apply calls a rule. Its successes are the rows and columns that it removes, and the numbers that it changes.
func (r *reducer) apply(k rule, call func()) {
	if r.counters == nil {
		call()
		return
	}
	start, work := r.counters[k].Start(), r.work
	before := r.boundChanges - r.size()
	call()
	r.counters[k].Record(start, int64(r.work-work), r.boundChanges-r.size()-before)
}
