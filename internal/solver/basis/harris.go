package basis

// Blocker is a variable that a step moves toward its limit.
type Blocker struct {
	ID         int32
	Room, Rate float64
}

// FirstBlocker is Harris's ratio test for a step of length full, from a point that need
// be no vertex. It returns -1 for the blocker if the whole step is possible.
func FirstBlocker(blockers []Blocker, full, tol float64) (id int32, step float64) {
	reach := full
	for _, b := range blockers {
		if b.Room+tol < reach*b.Rate {
			reach = (b.Room + tol) / b.Rate
		}
	}
	id, step = -1, full
	largest := 0.0
	for _, b := range blockers {
		if reach < full && b.Rate > largest && b.Room <= reach*b.Rate {
			id = b.ID
			step = b.Room / b.Rate
			largest = b.Rate
		}
	}
	return id, step
}
