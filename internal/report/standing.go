package report

import (
	"fmt"
	"io"
	"math"

	"example.com/lpsolve/internal/report/plot"
	"example.com/lpsolve/internal/solver"
)

func orNone(v float64, digits int, unit string) string {
	if !number(v).finite() {
		return "none"
	}
	return number(v).rounded(digits) + unit
}

// Standing words the progress of an integer search.
func Standing(s solver.Standing) string {
	return fmt.Sprintf("best %s, bound %s, gap %s, %s", orNone(s.Best, 8, ""), orNone(s.Bound, 8, ""),
		orNone(100*s.Gap(), 3, "%"), plural(s.Nodes, "node"))
}

// differs reports whether a standing is worth a line or a point after the last one.
func differs(s, last solver.Standing) bool {
	const share = 0.01
	return s.Best != last.Best ||
		s.Bound != last.Bound && (s.Nodes <= 1 || float64(s.Nodes) > (1+share)*float64(last.Nodes) || s.Bound == s.Best)
}

// SearchTracer returns a function that logs the changes of the best point and the bound.
func SearchTracer(w io.Writer) func(solver.Standing) {
	const line = "%9v %10v %17s %17s %9s\n"
	heading := fmt.Sprintf(line, "nodes", "iterations", "best", "bound", "gap")
	last := solver.Standing{Best: math.NaN()}
	return func(s solver.Standing) {
		if differs(s, last) {
			_, _ = fmt.Fprintf(w, heading+line, s.Nodes, s.Iterations, orNone(s.Best, 10, ""), orNone(s.Bound, 10, ""),
				orNone(100*s.Gap(), 3, "%"))
			heading, last = "", s
		}
	}
}

// RecordStanding records the progress of an integer search.
func (h *History) RecordStanding(s solver.Standing) {
	if len(h.standings) == 0 || differs(s, h.standings[len(h.standings)-1]) {
		h.standings = append(h.standings, s)
	}
}

// closing draws the best point and the bound as they approach each other.
func closing(o Outcome) plot.Chart {
	chart := plot.Chart{
		Title:  ProblemName(o.File) + ": best point and bound",
		X:      plot.Axis{Label: "iteration"},
		Y:      plot.Axis{Label: "objective"},
		Series: []plot.Series{{Name: "best point"}, {Name: "bound"}},
	}
	for _, s := range append(o.History.standings, *o.Standing) {
		for k, v := range []float64{s.Best, s.Bound} {
			points := &chart.Series[k].Points
			if n := len(*points); n > 0 {
				*points = append(*points, plot.Point{X: float64(s.Iterations), Y: (*points)[n-1].Y})
			}
			if number(v).finite() {
				*points = append(*points, plot.Point{X: float64(s.Iterations), Y: v})
			}
		}
	}
	return chart
}
