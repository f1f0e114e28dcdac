package experiment

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distuv"
)

// Estimate is a fitted number and its 95% interval. All three are NaN if the data cannot tell.
type Estimate struct{ Value, Low, High float64 }

var unknown = Estimate{math.NaN(), math.NaN(), math.NaN()}

// PowerLaw is y = Factor · x₁^a₁ · x₂^a₂ ⋯, fitted by least squares to the logarithms.
type PowerLaw struct {
	Points    int
	Factor    float64
	Exponents []Estimate
	// Explained is R², the share of the variance of ln y that the law accounts for.
	Explained float64

	used         []int // the variables that have an exponent
	coefficients *mat.VecDense
	covariance   mat.SymDense // of the coefficients, times the square of Student's quantile
}

// collinear is the condition of the normal equations from which a variable adds nothing to those before it.
const collinear = 1e10

// FitPowerLaw fits positive values y to the positive variables in each row of x. A variable that is constant,
// or a power of the earlier ones, gets no exponent. It returns nil if none is left, or if the points are too
// few to give an interval.
func FitPowerLaw(x [][]float64, y []float64) *PowerLaw {
	if len(y) == 0 {
		return nil
	}
	law := &PowerLaw{Points: len(y), Exponents: slices.Repeat([]Estimate{unknown}, len(x[0]))}
	for k := range law.Exponents {
		law.used = append(law.used, k)
		if _, normal := law.design(x); normal == nil || len(y) <= len(law.used)+1 {
			law.used = law.used[:len(law.used)-1]
		}
	}
	if len(law.used) == 0 {
		return nil
	}

	design, normal := law.design(x)
	logs := mat.NewVecDense(len(y), nil)
	for i, v := range y {
		logs.SetVec(i, math.Log(v))
	}
	law.coefficients = new(mat.VecDense)
	if law.coefficients.SolveVec(design, logs) != nil || normal.InverseTo(&law.covariance) != nil {
		return nil
	}
	var residuals mat.VecDense
	residuals.MulVec(design, law.coefficients)
	residuals.SubVec(logs, &residuals)
	squares, freedom := mat.Dot(&residuals, &residuals), float64(len(y)-len(law.used)-1)
	quantile := distuv.StudentsT{Sigma: 1, Nu: freedom}.Quantile(0.975)
	law.covariance.ScaleSym(quantile*quantile*squares/freedom, &law.covariance)

	law.Factor = math.Exp(law.coefficients.AtVec(0))
	law.Explained = 1 - squares/(mat.Dot(logs, logs)-math.Pow(mat.Sum(logs), 2)/float64(len(y)))
	for t, k := range law.used {
		value, margin := law.coefficients.AtVec(t+1), math.Sqrt(law.covariance.At(t+1, t+1))
		law.Exponents[k] = Estimate{value, value - margin, value + margin}
	}
	return law
}

// terms returns 1 and the logarithms of the variables that are used.
func (law *PowerLaw) terms(x []float64) []float64 {
	terms := []float64{1}
	for _, k := range law.used {
		terms = append(terms, math.Log(x[k]))
	}
	return terms
}

// design returns the terms of each point, and the factors of their normal equations. Those are nil if the
// terms are collinear.
func (law *PowerLaw) design(x [][]float64) (*mat.Dense, *mat.Cholesky) {
	design := mat.NewDense(len(x), len(law.used)+1, nil)
	for i, point := range x {
		design.SetRow(i, law.terms(point))
	}
	var product mat.SymDense
	product.SymOuterK(1, design.T())
	normal := new(mat.Cholesky)
	if !normal.Factorize(&product) || normal.Cond() > collinear {
		return design, nil
	}
	return design, normal
}

// At returns the law's value at x, with the interval of that mean.
func (law *PowerLaw) At(x ...float64) Estimate {
	terms := mat.NewVecDense(len(law.used)+1, law.terms(x))
	value, margin := mat.Dot(terms, law.coefficients), math.Sqrt(max(mat.Inner(terms, &law.covariance, terms), 0))
	return Estimate{math.Exp(value), math.Exp(value - margin), math.Exp(value + margin)}
}

// ReachesOne returns where a law in one variable passes 1 between two ends. Its interval is where that of
// the law includes 1, as in Fieller's theorem, cut off at those ends.
func (law *PowerLaw) ReachesOne(from, to float64) Estimate {
	const steps = 1000
	if (law.At(from).Value > 1) == (law.At(to).Value > 1) {
		return unknown
	}
	root := math.Pow(law.Factor, -1/law.Exponents[0].Value)
	crossing := Estimate{root, root, root}
	for k := range steps + 1 {
		x := from * math.Pow(to/from, float64(k)/steps)
		if y := law.At(x); y.Low <= 1 && y.High >= 1 {
			crossing.Low = min(crossing.Low, x)
			crossing.High = max(crossing.High, x)
		}
	}
	return crossing
}
