package propagation

// conflictActivities counts how often each column has been in a learned clause, the recent ones for more.
// It is the VSIDS score of Moskewicz and others' "Chaff: engineering an efficient SAT solver".
type conflictActivities struct {
	byColumn         []float64
	total, increment float64
}

func (a *conflictActivities) bump(clause []Literal, columns int) {
	// Each clause counts for growth times the one before. All is scaled down before it can overflow.
	const growth, largest = 1.02, 1e100
	if a.byColumn == nil {
		a.byColumn, a.increment = make([]float64, columns), 1
	}
	a.increment *= growth
	for _, l := range clause {
		a.byColumn[l.Column()] += a.increment
		a.total += a.increment
	}
	if a.total > largest {
		for j := range a.byColumn {
			a.byColumn[j] /= largest
		}
		a.total /= largest
		a.increment /= largest
	}
}

// ConflictActivity returns column j's part in the recent conflicts, as a multiple of the average column's.
func (d *Domain) ConflictActivity(j int) float64 {
	a := &d.activities
	if a.byColumn == nil {
		return 0
	}
	return a.byColumn[j] * float64(len(a.byColumn)) / a.total
}
