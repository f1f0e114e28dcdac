package simplex

import "example.com/lpsolve/internal/solver/method"

// Pricing is the primal simplex method's rule for the entering column.
type Pricing string

// The pricing rules. The zero value means Steepest.
const (
	Steepest Pricing = "steepest"
	Devex    Pricing = "devex"
	Dantzig  Pricing = "dantzig"
	Bland    Pricing = "bland"
)

// Pricings lists the pricing rules, the default first.
var Pricings = []Pricing{Steepest, Devex, Dantzig, Bland}

// Settings are the simplex methods' own.
type Settings struct {
	Pricing Pricing
	// RowCost, if set, is a cost on each row's activity.
	RowCost []float64
	// Magnified says that the model is another's error, scaled up to 1. Its duals may then be
	// huge, and the method need gain only some digits.
	Magnified bool
}

// cleanupSettings are for a method whose only primal pivots are the few of a cleanup. Those do not
// repay exact weights.
var cleanupSettings = Settings{Pricing: Devex}

// Primal and Finish are those methods with the default settings.
var Primal, Finish method.Func = Settings{}.Primal, Settings{}.Finish
