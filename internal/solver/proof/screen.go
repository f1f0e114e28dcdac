package proof

import (
	"fmt"
	"math"
	"slices"

	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/verify"
)

// Form is the user's model as a method sees it: presolved, scaled, or dualized.
type Form interface {
	// Restore returns the user's solution that s is of the form.
	Restore(s *model.Solution) *model.Solution
	// Meaning returns what a verdict on the form suggests of the user's model.
	Meaning(status model.Status) model.Status
	// Presolved returns the model that the method sees, or nil if presolve has had no part in it.
	Presolved() *model.Model
}

// Screen is the first stage of a proof. It checks a method's offers on the user's model in floating
// point, and keeps the best. An optimum passes within the tolerance, but the method is asked to go
// on to the tolerance's aim.
type Screen struct {
	Model     *model.Model
	Form      Form
	Tolerance verify.Tolerance
	// Plain makes an optimum final once it is proved as it stands, which gives Verdict.
	Plain bool
	// Clips moves each value of an optimum within its bounds first. It is for a method whose own point is
	// the answer, since that is reported so. It has no effect with Prove, whose verdict has its own point.
	Clips bool
	// Prove, if set, is the proof that an optimum needs besides the screen. That gives Verdict too.
	Prove   func(*model.Solution) *Verdict
	Verdict *Verdict

	Best      *model.Solution
	residuals *verify.Residuals // of Best, if it is an optimum
	Final     bool              // nothing better is needed
	// The last offer that was rejected, and why. SawOptimum says that it was an optimum.
	Rejected   *model.Solution
	Objection  error
	SawOptimum bool
}

// Accepted reports whether an offer has passed the screen.
func (c *Screen) Accepted() bool { return c.Best != nil }

// Offer takes an offer in the form's terms and says if the method may stop.
func (c *Screen) Offer(offer *model.Solution) bool {
	var err error
	switch c.Form.Meaning(offer.Status) {
	case model.Optimal:
		s := c.Form.Restore(offer)
		err = c.considerOptimum(s)
		if err == nil && c.Prove != nil {
			return c.proveOptimum(s)
		} else if err == nil && c.Plain {
			c.Verdict = asItStands(c.Model, s, c.Tolerance)
			if c.Verdict != nil {
				c.Best, c.Final = s, true
			}
			return c.Final
		} else if err == nil {
			c.Final = c.residuals.Worst() <= c.Tolerance.Aim() && c.hasDigitsOfObjective()
			return c.Final
		}
	case model.Infeasible:
		// If there is a best, the model was feasible within tolerance, which is
		// all that data with a few digits can be.
		if c.Best == nil {
			err = c.considerFarkas(offer)
		}
	case model.Unbounded:
		if offer.Ray == nil {
			return true // the dual is infeasible, and the ray is to be found without it
		}
		err = c.considerRay(offer)
		if m := c.Form.Presolved(); err != nil && m != nil && verify.Ray(m, denoise(offer.Ray, certificateNoise[0])) == nil {
			return true // it is to be found again without presolve
		}
	default:
		err = fmt.Errorf("%q is not a verdict", offer.Status)
	}
	c.Final = err == nil
	// A method may offer certificates on the off chance, so an optimum's fault says more.
	if err != nil && (offer.Status == model.Optimal || !c.SawOptimum) {
		c.SawOptimum = offer.Status == model.Optimal
		c.Rejected, c.Objection = c.Form.Restore(offer), err
	}
	return err == nil
}

// hasDigitsOfObjective reports whether the gap is small beside a QP's objective itself, unless that is
// as good as zero. Another iteration or two cost far less than the fractions that would be needed else.
func (c *Screen) hasDigitsOfObjective() bool {
	const asGoodAsZero = 1e-6
	if !c.Model.Quadratic() {
		return true
	}
	size := math.Abs(c.Model.Objective(c.Best.X))
	return size < asGoodAsZero || c.residuals.Gap <= c.Tolerance.Accept()*size/2
}

// proveOptimum takes back the acceptance of an optimum that cannot be proved, so that the method goes on.
func (c *Screen) proveOptimum(s *model.Solution) bool {
	c.Best, c.Verdict = nil, c.Prove(s)
	if c.Verdict != nil {
		c.Best, c.Final = s, true
	}
	return c.Final
}

func (c *Screen) considerOptimum(s *model.Solution) error {
	m := c.Model
	snapToBounds(s.X, m.ColLower, m.ColUpper)
	if c.Clips && c.Prove == nil && len(s.X) == m.Cols() {
		s.X = m.Clipped(s.X)
	}
	if len(s.Y) == m.Rows() {
		dropOneSided(s.Y, m.Sense(), m.RowLower, m.RowUpper)
	}
	residuals, err := verify.Optimal(m, s.X, s.Y, c.Tolerance.Accept())
	if err == nil && (c.Best == nil || residuals.Worst() < c.residuals.Worst()) {
		c.Best, c.residuals = s, &residuals
	}
	return err
}

// certificateNoise has levels that are tried in turn: entries of a certificate below this share of
// its largest are taken for rounding and set to zero.
var certificateNoise = []float64{1e-13, 0, 1e-11, 1e-9, 1e-7, 1e-5}

func (c *Screen) considerFarkas(offer *model.Solution) (err error) {
	for _, level := range certificateNoise {
		s := c.Form.Restore(
			&model.Solution{
				Status: offer.Status,
				Farkas: denoise(offer.Farkas, level),
				Ray:    denoise(offer.Ray, level),
				Basis:  offer.Basis,
			},
		)
		dropOneSided(s.Farkas, 1, c.Model.RowLower, c.Model.RowUpper)
		Normalize(s.Farkas)
		err = verify.Farkas(c.Model, s.Farkas)
		if err == nil {
			c.Best, c.residuals = s, nil
			break
		}
	}
	return err
}

func (c *Screen) considerRay(offer *model.Solution) (err error) {
	m := c.Model
	for _, level := range certificateNoise {
		s := c.Form.Restore(
			&model.Solution{Status: model.Unbounded, X: offer.X, Ray: denoise(offer.Ray, level), Basis: offer.Basis})
		snapToBounds(s.X, m.ColLower, m.ColUpper)
		for k, r := range s.Ray {
			if r > 0 && m.ColUpper[k] < model.Inf || r < 0 && m.ColLower[k] > -model.Inf {
				s.Ray[k] = 0
			}
		}
		Normalize(s.Ray)
		err = verify.Unbounded(m, s.X, s.Ray, c.Tolerance.Accept())
		if err == nil {
			c.Best, c.residuals = s, nil
			break
		}
	}
	return err
}

func denoise(v []float64, level float64) []float64 {
	v = slices.Clone(v)
	noise := level * model.MaxAbs(v)
	for k := range v {
		if math.Abs(v[k]) <= noise {
			v[k] = 0
		}
	}
	return v
}

// Normalize scales v so that its largest entry is 1 in magnitude.
func Normalize(v []float64) {
	if largest := model.MaxAbs(v); largest > 0 {
		for k := range v {
			v[k] /= largest
		}
	}
}

// dropOneSided zeroes the multipliers whose sign points at an absent bound.
func dropOneSided(y []float64, sense float64, lower, upper []float64) {
	for i := range y {
		if sense*y[i] > 0 && lower[i] == -model.Inf || sense*y[i] < 0 && upper[i] == model.Inf {
			y[i] = 0
		}
	}
}

// snapTol is the distance past a bound that is only the last digits of rounding.
const snapTol = 1e-13

func snapToBounds(x, lower, upper []float64) {
	for k := range min(len(x), len(lower)) {
		if inside := min(max(x[k], lower[k]), upper[k]); math.Abs(x[k]-inside) <= snapTol*(1+math.Abs(inside)) {
			x[k] = inside
		}
	}
}
