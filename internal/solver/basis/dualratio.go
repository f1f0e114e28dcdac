package basis

import (
	"math"

	"example.com/lpsolve/internal/model"
)

// Breakpoint is a nonbasic variable whose reduced cost reaches zero after a
// dual step of Slack/Alpha.
type Breakpoint struct {
	J, At        int32 // the variable, and its place in the pivot row
	Alpha, Slack float64
}

// DualRatioTest is the bound-flipping ratio test with Harris's tolerance. The
// dual objective rises with slope |excess|, and passing a breakpoint flips its
// variable and takes alpha times its range off the slope. The test returns the
// variable that enters and those that flip, or nil if the slope never ends.
func (v *Vertex) DualRatioTest(excess float64) (entering *Breakpoint, flips []Breakpoint) {
	slope := math.Abs(excess)
	points, reach := v.findBreakpoints(math.Copysign(1, excess), slope)
	points = v.nearBreakpoints(points, reach, slope)

	// Each group is what one pass of Harris's test would choose among.
	v.groups = append(v.groups[:0], 0)
	passed := 0
	for slope > 0 && passed < len(points) {
		end, drop, next := v.takeWithin(points, passed, reach)
		v.groups = append(v.groups, end)
		passed = end
		slope -= drop
		reach = next
	}
	if passed == 0 || slope > v.Tol.Primal {
		return nil, nil
	}

	// Go as far as a pivot can be had that is not small beside the others.
	acceptable := min(0.1*largestAlpha(points[:passed]).Alpha, 1)
	for g := len(v.groups) - 1; ; g-- {
		start := v.groups[g-1]
		if best := largestAlpha(points[start:v.groups[g]]); best.Alpha >= acceptable {
			return best, points[:start]
		}
	}
}

// findBreakpoints lists the variables that block a dual step in the given
// direction, and returns the longest step that violates none beyond tolerance.
// It leaves out most of those that lie beyond a wall: one that ends the slope
// by itself.
func (v *Vertex) findBreakpoints(direction, slope float64) (points []Breakpoint, reach float64) {
	// Updated factors are less accurate, so their small entries mean less.
	least := v.Tol.Pivot
	if v.LU.Updates() >= 10 {
		least *= 100
	}
	points, reach = v.breakpoints[:0], model.Inf
	wall, tol := 1e200, v.Tol.Dual
	move := v.Move
	d := v.D
	value := v.Row.Value[:len(v.Row.Index)]
	for k, j := range v.Row.Index {
		alpha, sign := direction*value[k], float64(move[j])
		if move[j] == Either {
			sign = math.Copysign(1, alpha)
		}
		alpha *= sign
		slack := sign * d[j]
		if slack > wall*alpha || alpha <= least {
			continue
		}
		points = append(points, Breakpoint{j, int32(k), alpha, slack})
		if slack+tol < wall*alpha {
			step := (slack + tol) / alpha
			if step < reach {
				reach = step
			}
			if alpha*(v.Upper[j]-v.Lower[j]) >= slope {
				wall = max(step, tol)
			}
		}
	}
	v.breakpoints, v.Effort = points, v.Effort+15*len(points)
	return points, reach
}

// nearBreakpoints returns the part of points that the slope can reach. It
// widens the step tenfold at a time, so that few passes see the whole row.
func (v *Vertex) nearBreakpoints(points []Breakpoint, reach, slope float64) []Breakpoint {
	passed := 0
	for slope > 0 && passed < len(points) {
		end, drop, next := v.takeWithin(points, passed, max(reach, 10*reach))
		passed = end
		slope -= drop
		reach = next
	}
	return points[:passed]
}

// takeWithin moves the breakpoints up to the step reach to the front of
// points[start:]. It returns where they end, their total drop in slope, and
// the reach of the rest.
func (v *Vertex) takeWithin(points []Breakpoint, start int, reach float64) (end int, drop, next float64) {
	// The margin makes sure of the breakpoint that set reach.
	reach += 1e-14 * math.Abs(reach)
	end, next = start, model.Inf
	tol := v.Tol.Dual
	for k := start; k < len(points); k++ {
		p := &points[k]
		if !(p.Slack > reach*p.Alpha) {
			drop += p.Alpha * (v.Upper[p.J] - v.Lower[p.J])
			*p, points[end] = points[end], *p
			end++
		} else if p.Slack+tol < next*p.Alpha {
			next = (p.Slack + tol) / p.Alpha
		}
	}
	return end, drop, next
}

func largestAlpha(points []Breakpoint) *Breakpoint {
	best := &points[0]
	for k := range points {
		if points[k].Alpha > best.Alpha {
			best = &points[k]
		}
	}
	return best
}
