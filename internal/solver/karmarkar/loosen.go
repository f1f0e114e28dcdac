package karmarkar

import "example.com/lpsolve/internal/solver/interior"

const (
	// A box that proves too small grows by widenBy, and an M by raiseBy, up to mostLoosenings times in all.
	widenBy, raiseBy, mostLoosenings = 10, 30, 20
	// mostPenalty is the most that the artificial may cost, in units of the gap. At an optimum without
	// it, its cost would be a part of the gap.
	mostPenalty = 2
)

// setBox makes the box, and takes the bound that holds with y = 0.
func (s *state) setBox() {
	s.gap = s.penalty
	for j, c := range s.form.C {
		s.lower[j] = max(s.form.Lower[j], s.centre[j]-s.radius)
		s.upper[j] = min(s.form.Upper[j], s.centre[j]+s.radius)
		s.gap += max(c*(s.x[j]-s.lower[j]), c*(s.x[j]-s.upper[j]))
	}
}

// loosen widens the box or raises M if the iterates lean on either, and reports whether it did.
func (s *state) loosen() bool {
	switch {
	case s.loosenings > mostLoosenings:
		return false
	case s.leansOnBox():
		s.radius *= widenBy
		s.setBox()
		s.gap, _ = s.gapAt(s.lastT) // the last dual estimate proves a bound in the new box too
		s.damping = interior.Damping{}
	case s.penalty > mostPenalty*s.gap:
		s.raiseM(raiseBy)
	default:
		return false
	}
	s.loosenings++
	return true
}

// leansOnBox reports whether the cost presses x against a side of the box. The barrier alone cannot: at an
// analytic centre, each distance is at least 1/N of the most that it can be.
func (s *state) leansOnBox() bool {
	near := s.radius * min(1e-3, 1/s.count())
	for j, x := range s.x {
		if s.lower[j] > s.form.Lower[j] && x-s.lower[j] < near || s.upper[j] < s.form.Upper[j] && s.upper[j]-x < near {
			return true
		}
	}
	return false
}

// raiseM leaves the bound z valid, since no point costs less than before.
func (s *state) raiseM(factor float64) {
	s.gap += (factor - 1) * s.penalty
	s.penalty *= factor
}

// pressArtificial is for an iterate that has its gap, but not yet its equations. With no interior, the
// artificial falls only as μ/M does, and μ may be as small as rounding lets it be.
func (s *state) pressArtificial() {
	// Below this share of the relative gap, the infeasibility is not what holds up an offer.
	const factor, leastShare = 3, 1e-3
	if s.penalty < s.gap/(factor+1) && s.infeasibility > leastShare*s.relativeGap() {
		s.modestM *= factor
		s.raiseM(factor)
	}
}
