package model

import "example.com/lpsolve/internal/linalg/sparse"

// Class is the kind of problem that a model is. It decides which solvers take it.
type Class int

// The classes. A model counts as an integer one if it has any discrete part.
const (
	LP Class = iota
	QP
	MILP
	MIQP
)

// Class looks at every column, so a loop should ask only once.
func (m *Model) Class() Class {
	switch discrete := m.Discrete(); {
	case discrete && m.Quadratic():
		return MIQP
	case discrete:
		return MILP
	case m.Quadratic():
		return QP
	}
	return LP
}

// Quadratic reports whether the objective has a Q.
func (m *Model) Quadratic() bool { return m.Q != nil }

// The methods below treat a missing Q as a zero one.

// QColumn returns the rows and values of column j of Q.
func (m *Model) QColumn(j int) ([]int32, []float64) {
	if !m.Quadratic() {
		return nil, nil
	}
	return m.Q.Col(j)
}

// QDot returns entry j of Qx.
func (m *Model) QDot(j int, x []float64) float64 {
	index, value := m.QColumn(j)
	return sparse.Dot(index, value, x)
}
