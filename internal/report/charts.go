package report

import (
	"math"
	"slices"

	"example.com/lpsolve/internal/solver"

	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/report/plot"
	"example.com/lpsolve/internal/solver/method"
)

// History keeps the steps of a solve, for a plot.
type History struct {
	steps     []method.Step
	standings []solver.Standing
}

// All of the first denseSteps are kept, and later ones a set share apart.
const denseSteps = 500

// Record is a solve's trace.
func (h *History) Record(s method.Step) {
	if !s.Aside && s.Iteration%(1+s.Iteration/denseSteps) == 0 {
		s.Details = nil
		h.steps = append(h.steps, s)
	}
}

// steps leaves out those of a method that lost a race.
func (o Outcome) steps() []method.Step {
	return slices.DeleteFunc(slices.Clone(o.History.steps), func(s method.Step) bool { return s.Method != o.Method })
}

// Charts draws the outcomes of methods on one model: their convergence, and if it
// has two variables, their paths.
func Charts(outcomes ...Outcome) []plot.Chart {
	outcomes = slices.DeleteFunc(slices.Clone(outcomes),
		func(o Outcome) bool { return o.History == nil || o.Status == model.Refused })
	switch {
	case len(outcomes) == 0:
		return nil
	case outcomes[0].Standing != nil:
		return []plot.Chart{closing(outcomes[0])}
	case outcomes[0].Model.Cols() == 2:
		return []plot.Chart{paths(outcomes), convergence(outcomes)}
	}
	return []plot.Chart{convergence(outcomes)}
}

// noError is where an error of zero is drawn.
const noError = 1e-12

func convergence(outcomes []Outcome) plot.Chart {
	chart := plot.Chart{
		Title: ProblemName(outcomes[0].File) + ": convergence",
		X:     plot.Axis{Label: "iteration"},
		Y:     plot.Axis{Label: "objective"},
	}
	height := func(objective float64) float64 { return objective }
	if k := slices.IndexFunc(outcomes, func(o Outcome) bool { return o.Status == model.Optimal }); k >= 0 {
		optimum := outcomes[k].Model.Objective(outcomes[k].X)
		height = func(objective float64) float64 {
			return max(math.Abs(objective-optimum)/(1+math.Abs(optimum)), noError)
		}
		chart.Y = plot.Axis{Label: "relative distance from the optimal objective", Log: true}
	}
	fewest, most := math.MaxInt, 0
	for _, o := range outcomes {
		series := plot.Series{Name: o.Method, Style: plot.Path}
		for _, s := range o.steps() {
			series.Points = append(series.Points, plot.Point{X: float64(s.Iteration), Y: height(s.Objective)})
		}
		if o.Status == model.Optimal {
			series.Points = append(series.Points, plot.Point{X: float64(o.Iterations), Y: height(o.Model.Objective(o.X))})
		}
		chart.Series = append(chart.Series, series)
		fewest = min(fewest, o.Iterations)
		most = max(most, o.Iterations)
	}
	chart.X.Log = most > 10*max(fewest, 2)
	return chart
}

// busyPath is the length past which a path would hide the others.
const busyPath = 200

func paths(outcomes []Outcome) plot.Chart {
	m := outcomes[0].Model
	var series []plot.Series
	var ends []plot.Point
	for _, o := range outcomes {
		path := plot.Series{Name: o.Method, Style: plot.Path}
		add := func(x []float64) {
			if x != nil {
				path.Points = append(path.Points, plot.Point{X: x[0], Y: x[1]})
			}
		}
		for _, s := range o.steps() {
			add(s.From)
			add(s.X)
		}
		add(o.X)
		if o.Status == model.Optimal {
			ends = append(ends, plot.Point{X: o.X[0], Y: o.X[1]})
		}
		path.Faint = len(path.Points) > busyPath
		series = append(series, path)
	}
	low, high := view(m, ends)
	return plot.Chart{Title: ProblemName(outcomes[0].File) + ": each method's path",
		X: plot.Axis{
			Label: m.ColNames[0],
			Min:   low.X,
			Max:   high.X,
		}, Y: plot.Axis{Label: m.ColNames[1], Min: low.Y, Max: high.Y},
		Series: append([]plot.Series{{Name: "feasible region", Style: plot.Area, Points: region(m, low, high)}}, series...)}
}

// view returns a box around the feasible region's vertices and the given points.
func view(m *model.Model, points []plot.Point) (low, high plot.Point) {
	const far = 1e9
	margin := 0.15
	for _, p := range region(m, plot.Point{X: -far, Y: -far}, plot.Point{X: far, Y: far}) {
		if max(math.Abs(p.X), math.Abs(p.Y)) < 0.99*far {
			points = append(points, p)
		} else {
			margin = 0.5 // the region is unbounded
		}
	}
	if len(points) == 0 {
		points = []plot.Point{{}}
	}
	low, high = points[0], points[0]
	for _, p := range points {
		low = plot.Point{X: min(low.X, p.X), Y: min(low.Y, p.Y)}
		high = plot.Point{X: max(high.X, p.X), Y: max(high.Y, p.Y)}
	}
	pad := func(low, high float64) float64 {
		if high-low < 1e-6*(1+math.Abs(low)) {
			return 1 + math.Abs(low)/2
		}
		return margin * (high - low)
	}
	dx, dy := pad(low.X, high.X), pad(low.Y, high.Y)
	return plot.Point{X: low.X - dx, Y: low.Y - dy}, plot.Point{X: high.X + dx, Y: high.Y + dy}
}

// region cuts a box down by each constraint in turn.
func region(m *model.Model, low, high plot.Point) []plot.Point {
	polygon := []plot.Point{low, {X: high.X, Y: low.Y}, high, {X: low.X, Y: high.Y}}
	// The slack leaves an equation a sliver to draw.
	slack := 1e-12 * max(high.X-low.X, high.Y-low.Y)
	for _, c := range m.Constraints() {
		value := func(p plot.Point) float64 { return c.Dot([]float64{p.X, p.Y}) }
		room := slack * model.MaxAbs(c.Value)
		polygon = plot.Clip(polygon, func(p plot.Point) float64 { return value(p) - c.Lower + room })
		polygon = plot.Clip(polygon, func(p plot.Point) float64 { return c.Upper - value(p) + room })
	}
	return polygon
}

// Table1Charts draws our shares beside the paper's.
func Table1Charts(rows []Table1Row) []plot.Chart {
	chart := plot.Chart{Title: "Runs that met dependent active rows", Y: plot.Axis{Label: "% of runs", Max: 100},
		Series: []plot.Series{{Name: "lpsolve", Style: plot.Bars}, {Name: "Chuang and Luh", Style: plot.Bars}}}
	for _, row := range rows {
		if row.Runs == 0 {
			continue
		}
		share, _, _ := row.Share()
		for k, v := range []float64{share, row.Paper} {
			chart.Series[k].Points = append(chart.Series[k].Points, plot.Point{X: float64(len(chart.X.Names)), Y: 100 * v})
		}
		chart.X.Names = append(chart.X.Names, ProblemName(row.File))
	}
	if chart.X.Names == nil {
		return nil
	}
	return []plot.Chart{chart}
}

// SavingsCharts draws the efficient search's counts over those of simplex alone.
func SavingsCharts(rows []SavingRow) []plot.Chart {
	chart := plot.Chart{Title: "The efficient search against simplex alone", Y: plot.Axis{Label: "ratio"},
		Series: []plot.Series{{Name: "pivots after", Style: plot.Bars}, {Name: "all steps", Style: plot.Bars}}}
	for x, row := range rows {
		ratios := row.ratios()
		for k := range chart.Series {
			chart.Series[k].Points = append(chart.Series[k].Points, plot.Point{X: float64(x), Y: ratios[k]})
			chart.Y.Max = max(chart.Y.Max, math.Ceil(ratios[k]))
		}
		chart.X.Names = append(chart.X.Names, ProblemName(row.Name))
	}
	if rows == nil {
		return nil
	}
	return []plot.Chart{chart}
}
