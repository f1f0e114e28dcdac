package barrier

import "example.com/lpsolve/internal/model"

// FavoursDual reports whether the normal equations of an LP's dual are likely to be the cheaper.
// They have a row for each column of the LP, and each row of the LP adds the square of its length.
// The crossover then has the smaller basis too.
func FavoursDual(m *model.Model) bool {
	// An equation becomes a free column, which the method copes with less well, so it does not count.
	const leastInequalities, inequalitiesPerColumn = 1000, 2
	inequalities := 0
	for i, lower := range m.RowLower {
		if lower < m.RowUpper[i] {
			inequalities++
		}
	}
	return inequalities > max(inequalitiesPerColumn*m.Cols(), leastInequalities)
}
