package experiment

import (
	"context"
	"math"
	"slices"
	"time"

	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver"
	"example.com/lpsolve/internal/solver/method"
)

// The survey's exponents of m and n in the pivots of the simplex method.
const SurveyRows, SurveyColumns = 0.9522, 0.3109

// Sample is one problem of the growth experiment, and what each method took on it.
type Sample struct {
	Rows, Columns, Nonzeros int
	// Dimension is the columns less the equations, and Bits is L, the length of the data.
	Dimension, Bits int
	Runs            []Run
}

// Run is one method's solve.
type Run struct {
	Method  string
	Status  model.Status
	Message string
	// Iterations are the method's own. They leave out a crossover, and phases that it borrows.
	Iterations int
	Time       time.Duration
}

// NewSample returns the sizes of m, with no runs yet.
func NewSample(m *model.Model) Sample {
	s := Sample{Rows: m.Rows(), Columns: m.Cols(), Nonzeros: m.A.Nonzeros(), Dimension: m.Cols(), Bits: inputLength(m)}
	for i, lower := range m.RowLower {
		if lower == m.RowUpper[i] {
			s.Dimension--
		}
	}
	return s
}

// inputLength returns the bits of the numerators and denominators of m's finite numbers.
func inputLength(m *model.Model) (bits int) {
	exact := m.Rational()
	for _, v := range slices.Concat(exact.Entries, exact.Curvature, exact.Cost, exact.Lower, exact.Upper) {
		if v != nil {
			bits += v.Num().BitLen() + v.Denom().BitLen()
		}
	}
	return bits
}

// Measure solves m without presolve, so that the counts belong to its size.
func Measure(ctx context.Context, m *model.Model, opt solver.Options) Run {
	opt.Presolve = method.Off
	r := solver.Solve(ctx, m, opt)
	run := Run{Method: opt.Method, Status: r.Status, Message: r.Message, Time: r.Time}
	for _, p := range r.Phases {
		if p.By == "" && p.Name != "crossover" {
			run.Iterations += p.Iterations
		}
	}
	return run
}

// Growth is what the samples show of one method. A law is nil if they are too few.
type Growth struct {
	Method string
	// Solved has the samples at whose optimum it ended after some iterations, each with that run alone.
	Solved []Sample
	// Iterations is a law in m and n, and Time one in the nonzeros.
	Iterations, Time *PowerLaw
	// Cuts is a law in the dimension and L, for the direct ellipsoid method. ShareOfBound is the
	// most that it took of CutBound.
	Cuts         *PowerLaw
	ShareOfBound float64
	// Overtaking is set for all but the first method.
	Overtaking *Overtaking
}

// Overtaking compares a method's time with the first method's, on the samples that both solved.
type Overtaking struct {
	Over string
	// Smallest and Largest are the ends of the range of nonzeros, and AtSmallest and AtLargest the
	// fitted ratios of time there.
	Smallest, Largest     int
	AtSmallest, AtLargest Estimate
	// Crossing is the nonzeros at which the times are equal, if that is within the range.
	Crossing Estimate
}

// CutBound returns the leading term of Wu and Guo's corollary 2.2, which is 2(n − m)²L.
func (s Sample) CutBound() float64 { return 2 * math.Pow(float64(s.Dimension), 2) * float64(s.Bits) }

// SurveyPivots returns the pivots that the survey expects.
func (s Sample) SurveyPivots() float64 {
	return math.Pow(float64(s.Rows), SurveyRows) * math.Pow(float64(s.Columns), SurveyColumns)
}

// solvedBy reports whether run k has counts that have logarithms.
func (s Sample) solvedBy(k int) bool {
	return k < len(s.Runs) && s.Runs[k].Status == model.Optimal && s.Runs[k].Iterations > 0 && s.Runs[k].Time > 0 &&
		s.Nonzeros > 0
}

// FitGrowth returns the growth of each method. The samples that have runs must have the same methods.
func FitGrowth(samples []Sample) (all []Growth) {
	first := slices.IndexFunc(samples, func(s Sample) bool { return len(s.Runs) > 0 })
	if first < 0 {
		return nil
	}
	for k, run := range samples[first].Runs {
		g := Growth{Method: run.Method}
		for _, s := range samples {
			if s.solvedBy(k) {
				s.Runs = s.Runs[k : k+1]
				g.Solved = append(g.Solved, s)
			}
		}
		g.fit()
		if k > 0 {
			g.Overtaking = compareTimes(samples, k)
		}
		all = append(all, g)
	}
	return all
}

func (g *Growth) fit() {
	var shapes, sizes, lengths [][]float64
	var iterations, seconds, cuts []float64
	for _, s := range g.Solved {
		run := s.Runs[0]
		shapes = append(shapes, []float64{float64(s.Rows), float64(s.Columns)})
		iterations = append(iterations, float64(run.Iterations))
		sizes = append(sizes, []float64{float64(s.Nonzeros)})
		seconds = append(seconds, run.Time.Seconds())
		if g.Method == "ellipsoid" && s.Dimension > 0 {
			lengths = append(lengths, []float64{float64(s.Dimension), float64(s.Bits)})
			cuts = append(cuts, float64(run.Iterations))
			g.ShareOfBound = max(g.ShareOfBound, float64(run.Iterations)/s.CutBound())
		}
	}
	g.Iterations = FitPowerLaw(shapes, iterations)
	g.Time = FitPowerLaw(sizes, seconds)
	g.Cuts = FitPowerLaw(lengths, cuts)
}

// compareTimes fits the ratio of run k's time to the first run's. Ratios on one problem cancel
// much of what makes that problem easy or hard.
func compareTimes(samples []Sample, k int) *Overtaking {
	o := &Overtaking{Smallest: math.MaxInt}
	var sizes [][]float64
	var ratios []float64
	for _, s := range samples {
		if s.solvedBy(0) && s.solvedBy(k) {
			sizes = append(sizes, []float64{float64(s.Nonzeros)})
			ratios = append(ratios, s.Runs[k].Time.Seconds()/s.Runs[0].Time.Seconds())
			o.Over = s.Runs[0].Method
			o.Smallest = min(o.Smallest, s.Nonzeros)
			o.Largest = max(o.Largest, s.Nonzeros)
		}
	}
	law := FitPowerLaw(sizes, ratios)
	if law == nil {
		return nil
	}
	o.AtSmallest = law.At(float64(o.Smallest))
	o.AtLargest = law.At(float64(o.Largest))
	o.Crossing = law.ReachesOne(float64(o.Smallest), float64(o.Largest))
	return o
}
