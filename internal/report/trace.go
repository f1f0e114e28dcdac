package report

import (
	"fmt"
	"io"
	"strings"

	"example.com/lpsolve/internal/solver/method"
)

// Tracer returns a function that logs each step to w as a line of a table,
// with a new heading wherever the columns change.
func Tracer(w io.Writer) func(method.Step) {
	last := ""
	return func(s method.Step) {
		var heading, line strings.Builder
		fmt.Fprintf(&heading, "%9s  %-14s %17s", "iteration", "phase", "objective")
		fmt.Fprintf(&line, "%9d  %-14s %17.10g", s.Iteration, s.Phase, s.Objective+0)
		for _, d := range s.Details {
			width := max(len(d.Name), 9)
			fmt.Fprintf(&heading, " %*s", width, d.Name)
			fmt.Fprintf(&line, " %*.4g", width, d.Value)
		}
		text := line.String() + "\n"
		if heading.String() != last {
			last = heading.String()
			text = last + "\n" + text
		}
		_, _ = io.WriteString(w, text) // a lost log does not spoil the solve
	}
}
