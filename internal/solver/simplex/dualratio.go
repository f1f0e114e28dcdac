package simplex

import (
	"math"

	"example.com/lpsolve/internal/model"
)

// breakpoint is a nonbasic variable whose reduced cost reaches zero after a
// dual step of slack/alpha.
type breakpoint struct {
	j, at        int32 // the variable, and its place in the pivot row
	alpha, slack float64
}

// dualRatioTest is the bound-flipping ratio test with Harris's tolerance. The
// dual objective rises with slope |excess|, and passing a breakpoint flips its
// variable and takes alpha times its range off the slope. The test returns the
// variable that enters and those that flip, or nil if the slope never ends.
func (e *engine) dualRatioTest(excess float64) (entering *breakpoint, flips []breakpoint) {
	slope := math.Abs(excess)
	points, reach := e.findBreakpoints(math.Copysign(1, excess), slope)
	points = e.nearBreakpoints(points, reach, slope)

	// Each group is what one pass of Harris's test would choose among.
	e.groups = append(e.groups[:0], 0)
	passed := 0
	for slope > 0 && passed < len(points) {
		end, drop, next := e.takeWithin(points, passed, reach)
		e.groups = append(e.groups, end)
		passed, slope, reach = end, slope-drop, next
	}
	if passed == 0 || slope > e.tol.primal {
		return nil, nil
	}

	// Go as far as a pivot can be had that is not small beside the others.
	acceptable := min(0.1*largestAlpha(points[:passed]).alpha, 1)
	for g := len(e.groups) - 1; ; g-- {
		start := e.groups[g-1]
		if best := largestAlpha(points[start:e.groups[g]]); best.alpha >= acceptable {
			return best, points[:start]
		}
	}
}

// findBreakpoints lists the variables that block a dual step in the given
// direction, and returns the longest step that violates none beyond tolerance.
// It leaves out most of those that lie beyond a wall: one that ends the slope
// by itself.
func (e *engine) findBreakpoints(direction, slope float64) (points []breakpoint, reach float64) {
	// Updated factors are less accurate, so their small entries mean less.
	least := e.tol.pivot
	if e.lu.Updates() >= 10 {
		least *= 100
	}
	points, reach = e.breakpoints[:0], model.Inf
	wall, tol := 1e200, e.tol.dual
	move, d, value := e.move, e.d, e.row.value[:len(e.row.index)]
	for k, j := range e.row.index {
		alpha, sign := direction*value[k], float64(move[j])
		if move[j] == either {
			sign = math.Copysign(1, alpha)
		}
		alpha *= sign
		slack := sign * d[j]
		if slack > wall*alpha || alpha <= least {
			continue
		}
		points = append(points, breakpoint{j, int32(k), alpha, slack})
		if slack+tol < wall*alpha {
			step := (slack + tol) / alpha
			if step < reach {
				reach = step
			}
			if alpha*(e.upper[j]-e.lower[j]) >= slope {
				wall = max(step, tol)
			}
		}
	}
	e.breakpoints, e.effort = points, e.effort+15*len(points)
	return points, reach
}

// nearBreakpoints returns the part of points that the slope can reach. It
// widens the step tenfold at a time, so that few passes see the whole row.
func (e *engine) nearBreakpoints(points []breakpoint, reach, slope float64) []breakpoint {
	passed := 0
	for slope > 0 && passed < len(points) {
		end, drop, next := e.takeWithin(points, passed, max(reach, 10*reach))
		passed, slope, reach = end, slope-drop, next
	}
	return points[:passed]
}

// takeWithin moves the breakpoints up to the step reach to the front of
// points[start:]. It returns where they end, their total drop in slope, and
// the reach of the rest.
func (e *engine) takeWithin(points []breakpoint, start int, reach float64) (end int, drop, next float64) {
	// The margin makes sure of the breakpoint that set reach.
	reach += 1e-14 * math.Abs(reach)
	end, next = start, model.Inf
	tol := e.tol.dual
	for k := start; k < len(points); k++ {
		p := &points[k]
		if !(p.slack > reach*p.alpha) {
			drop += p.alpha * (e.upper[p.j] - e.lower[p.j])
			*p, points[end] = points[end], *p
			end++
		} else if p.slack+tol < next*p.alpha {
			next = (p.slack + tol) / p.alpha
		}
	}
	return end, drop, next
}

func largestAlpha(points []breakpoint) *breakpoint {
	best := &points[0]
	for k := range points {
		if points[k].alpha > best.alpha {
			best = &points[k]
		}
	}
	return best
}
