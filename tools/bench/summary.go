package main

import (
	"errors"
	"fmt"
	"math"
	"os"
	"slices"
	"strings"

	"example.com/lpsolve/internal/report/plot"
	"example.com/lpsolve/internal/testset"
)

// shift keeps the smallest problems from deciding the geometric mean.
var shift = 0.010

func shiftedMean(runs []measurement) float64 {
	sum := 0.0
	for _, m := range runs {
		sum += math.Log(m.time.Seconds() + shift)
	}
	return math.Exp(sum/float64(len(runs))) - shift
}

// ratioWhereSolved compares two solvers on the problems that both solved, so
// that the charge for a miss has no say.
func ratioWhereSolved(ours, theirs []measurement) float64 {
	var a, b []measurement
	for p := range ours {
		if ours[p].solved && theirs[p].solved {
			a, b = append(a, ours[p]), append(b, theirs[p])
		}
	}
	return shiftedMean(a) / shiftedMean(b)
}

func meanMemory(runs []measurement) float64 {
	sum := 0.0
	for _, m := range runs {
		sum += math.Log(m.megabytes)
	}
	return math.Exp(sum / float64(len(runs)))
}

// fastest returns each problem's best run among those of several solvers.
func fastest(all [][]measurement) []measurement {
	best := slices.Clone(all[0])
	for _, runs := range all {
		for p, m := range runs {
			if m.time < best[p].time {
				best[p] = m
			}
		}
	}
	return best
}

// summarize sets the first solver against each other, and against their best.
func summarize(problems []testset.Problem, solvers []solver, all [][]measurement) {
	fmt.Printf("\n%-16s %7s %11s %13s %8s   %s over it: time, time where both solved, memory\n", "solver", "solved",
		"iterations", "shifted mean", "mean MB", solvers[0].name)
	line := func(name string, runs []measurement) {
		solved, iterations := 0, 0
		for _, m := range runs {
			if m.solved {
				solved, iterations = solved+1, iterations+m.iterations
			}
		}
		fmt.Printf(
			"%-16s %7s %11d %11.4f s %8.1f   %.2f, %.2f, %.2f\n",
			name,
			fmt.Sprintf("%d/%d", solved, len(runs)),
			iterations,
			shiftedMean(runs),
			meanMemory(runs),
			shiftedMean(all[0])/shiftedMean(runs),
			ratioWhereSolved(all[0], runs),
			meanMemory(all[0])/meanMemory(runs),
		)
	}
	for k, runs := range all {
		line(solvers[k].name, runs)
	}
	if len(all) == 1 {
		return
	}
	best, losses := fastest(all[1:]), []string(nil)
	line("best of others", best)
	for p, m := range all[0] {
		if m.time > best[p].time {
			losses = append(losses, fmt.Sprintf("%s %.2f", problems[p].Name, m.time.Seconds()/best[p].time.Seconds()))
		}
	}
	fmt.Printf("\n%s loses to the best of the others on %d: %s\n", solvers[0].name, len(losses),
		strings.Join(losses, ", "))
}

// profileSpan is the largest ratio that a profile shows.
const profileSpan = 100

// profile returns Dolan and Moré's curve: the share of the problems that a
// solver solves within each multiple of the best time.
func profile(runs, best []measurement) []plot.Point {
	var ratios []float64
	for p, m := range runs {
		if ratio := m.time.Seconds() / best[p].time.Seconds(); m.solved && ratio < profileSpan {
			ratios = append(ratios, ratio)
		}
	}
	slices.Sort(ratios)
	share := func(count int) float64 { return 100 * float64(count) / float64(len(runs)) }
	points := []plot.Point{{X: 1}}
	for k, ratio := range ratios {
		points = append(points, plot.Point{X: ratio, Y: share(k)}, plot.Point{X: ratio, Y: share(k + 1)})
	}
	return append(points, plot.Point{X: profileSpan, Y: share(len(ratios))})
}

func drawProfile(file, set string, solvers []solver, all [][]measurement) error {
	chart := plot.Chart{Title: "Performance profile on " + set,
		X: plot.Axis{Label: "time over that of the fastest solver", Log: true, Min: 1, Max: profileSpan},
		Y: plot.Axis{Label: "% of problems solved", Max: 100}}
	for k, runs := range all {
		chart.Series = append(chart.Series, plot.Series{Name: solvers[k].name, Points: profile(runs, fastest(all))})
	}
	out, err := os.Create(file)
	if err != nil {
		return err
	}
	return errors.Join(plot.Write(out, chart), out.Close())
}
