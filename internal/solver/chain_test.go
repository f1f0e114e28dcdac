package solver

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/testset"
)

// Each link holds the next column at zero, and multiplies the duals by 3.3. They reach 10⁵⁰.
func TestAChainOfHugeDualsKeepsTheSignsOfItsReducedCosts(t *testing.T) {
	const links = 100
	for _, link := range []string{"x%[2]d - 3.3 x%[1]d <= 0", "x%[2]d + s%[1]d - 3.3 x%[1]d <= 0"} {
		rows := []string{"x0 <= 0", fmt.Sprintf("u + 3 v - x%d <= 1", links), "3 u + v <= 1"}
		for k := range links {
			rows = append(rows, fmt.Sprintf(link, k, k+1))
		}
		r := Solve(t.Context(), testset.LP(t, "max; u + v; st;"+strings.Join(rows, ";")), Options{})
		if r.Status != model.Optimal || math.Abs(r.Objective-0.5) > 1e-12 || !model.HasHugeDuals(r.Y) ||
			r.Residuals.Worst() > 1e-7 {
			t.Errorf("%s: %s at %v, with %+v", link, r.Status, r.Objective, r.Residuals)
		}
	}
}
