package report

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"example.com/lpsolve/internal/experiment"
	"example.com/lpsolve/internal/report/plot"
)

// estimate writes an estimate and its interval in a format.
func estimate(format string, e experiment.Estimate) string {
	if math.IsNaN(e.Value) {
		return "-"
	}
	return fmt.Sprintf(format+" ("+format+" to "+format+")", e.Value, e.Low, e.High)
}

// lawCells returns the factor, the exponents and R².
func lawCells(law *experiment.PowerLaw) []string {
	if law == nil {
		return []string{"", "too few sizes"}
	}
	cells := []string{number(law.Factor).rounded(3)}
	for _, exponent := range law.Exponents {
		cells = append(cells, estimate("%.2f", exponent))
	}
	if !number(law.Explained).finite() {
		return append(cells, "-")
	}
	return append(cells, fmt.Sprintf("%.2f", law.Explained))
}

func (p *Printer) growthTables(fits []experiment.Growth, problems int) {
	iterations := [][]string{{"Method", "Solved", "c", "a", "b", "R²"}}
	cuts := [][]string{{"Method", "c", "a", "b", "R²"}}
	times := [][]string{{"Method", "Over", "Smallest", "Largest", "Equal at"}}
	shareOfBound := 0.0
	for _, g := range fits {
		solved := strconv.Itoa(len(g.Solved))
		iterations = append(iterations, slices.Concat([]string{g.Method, solved}, lawCells(g.Iterations)))
		if g.Cuts != nil {
			cuts = append(cuts, slices.Concat([]string{g.Method}, lawCells(g.Cuts)))
			shareOfBound = g.ShareOfBound
		}
		if o := g.Overtaking; o != nil {
			times = append(times, []string{
				g.Method, o.Over, fmt.Sprintf("%.2f", o.AtSmallest.Value), fmt.Sprintf("%.2f", o.AtLargest.Value),
				estimate("%.0f", o.Crossing),
			})
		}
	}
	survey := []string{"Survey's simplex", "", "1", fmt.Sprint(experiment.SurveyRows), fmt.Sprint(experiment.SurveyColumns)}
	p.paragraph("Iterations = c m^a n^b, with m rows and n columns, on " + plural(problems, "problem") + ":")
	p.section("lrrrrr", append(iterations, survey))
	if len(cuts) > 1 {
		p.text("\nCuts = c d^a L^b, in d dimensions with L bits of data:\n")
		p.section("lrrrr", append(cuts, []string{"Wu and Guo's bound", "2", "2", "1"}))
		p.text(fmt.Sprintf("\nNo run took over %.2g of that bound.\n", shareOfBound))
	}
	if len(times) > 1 {
		p.text("\n")
		p.paragraph("The fitted ratio of times on the smallest and the largest problem that both solved, " +
			"and the nonzeros at which the times are equal:")
		p.section("llrrr", times)
	}
	p.text(`
Brackets hold 95% intervals. Iterations leave out a crossover and borrowed
phases. Only runs that took some iterations to an optimum are fitted.
`)
}

// GrowthCharts draws the iterations beside the survey's formula, the times with their fits, and any
// cuts beside their bound.
func GrowthCharts(fits []experiment.Growth) []plot.Chart {
	logs := func(title, x, y string) plot.Chart {
		return plot.Chart{Title: title, X: plot.Axis{Label: x, Log: true}, Y: plot.Axis{Label: y, Log: true}}
	}
	iterations := logs("Iterations beside the survey's formula", "m^0.9522 n^0.3109", "iterations")
	times := logs("Times, and where they cross", "nonzeros", "seconds")
	cuts := logs("Cuts beside Wu and Guo's bound", "2 d² L", "cuts")
	count := func(s experiment.Sample) float64 { return float64(s.Runs[0].Iterations) }
	seconds := func(s experiment.Sample) float64 { return s.Runs[0].Time.Seconds() }
	size := func(s experiment.Sample) float64 { return float64(s.Nonzeros) }
	for _, g := range fits {
		iterations.Series = append(iterations.Series, dots(g, experiment.Sample.SurveyPivots, count))
		timed := dots(g, size, seconds)
		if g.Time != nil {
			timed.Trend = across(func(x float64) float64 { return g.Time.At(x).Value }, timed)
		}
		times.Series = append(times.Series, timed)
		if g.Cuts != nil {
			cuts.Series = append(cuts.Series, dots(g, experiment.Sample.CutBound, count))
		}
	}
	same := func(x float64) float64 { return x }
	survey := plot.Series{Name: "the survey", Points: across(same, iterations.Series...)}
	iterations.Series = append(iterations.Series, survey)
	if cuts.Series == nil {
		return []plot.Chart{iterations, times}
	}
	cuts.Series = append(cuts.Series, plot.Series{Name: "the bound", Points: across(same, cuts.Series...)})
	return []plot.Chart{iterations, times, cuts}
}

func dots(g experiment.Growth, x, y func(experiment.Sample) float64) plot.Series {
	series := plot.Series{Name: g.Method, Style: plot.Dots}
	for _, s := range g.Solved {
		series.Points = append(series.Points, plot.Point{X: x(s), Y: y(s)})
	}
	return series
}

// across returns the ends of a function over the range of some series.
func across(f func(float64) float64, all ...plot.Series) []plot.Point {
	low, high := math.Inf(1), math.Inf(-1)
	for _, series := range all {
		for _, p := range series.Points {
			low, high = min(low, p.X), max(high, p.X)
		}
	}
	if low > high {
		return nil
	}
	return []plot.Point{{X: low, Y: f(low)}, {X: high, Y: f(high)}}
}
