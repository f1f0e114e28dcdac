package lp

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"

	"example.com/lpsolve/internal/model"
)

// Kind says which values within its bounds a column may take.
type Kind uint8

// A Semicontinuous or SemiInteger column may also be zero, whatever its bounds. A binary is an
// Integer with the bounds 0 and 1.
const (
	Continuous     = Kind(model.Continuous)
	Integer        = Kind(model.Integer)
	Semicontinuous = Kind(model.Semicontinuous)
	SemiInteger    = Integer | Semicontinuous
)

// SetKind sets the kind of a column, which is Continuous at first.
func (m *Model) SetKind(column int, kind Kind) error {
	return m.edit(func() error {
		if err := m.cols.check("column", column); err != nil {
			return err
		}
		if kind > SemiInteger {
			return fmt.Errorf("lp: %d is not a Kind", kind)
		}
		m.kinds = append(m.kinds, make([]model.Kind, len(m.costs)-len(m.kinds))...)
		m.kinds[column] = model.Kind(kind)
		return nil
	})
}

// Kinds returns the kind of each column.
func (m *Model) Kinds() []Kind {
	m.lock.RLock()
	defer m.lock.RUnlock()
	return append(converted[Kind](m.kinds), make([]Kind, len(m.costs)-len(m.kinds))...)
}

// AddSet adds a special ordered set of order 1 or 2: at most that many of its columns are not
// zero, and those are neighbours in the order of the terms' values. An empty name is made up.
func (m *Model) AddSet(name string, order int, members ...Term) error {
	return m.edit(func() error {
		if order != 1 && order != 2 {
			return errors.New("lp: the order of a set is 1 or 2")
		}
		set := model.Set{Name: cmp.Or(name, "s"+strconv.Itoa(len(m.sets))), Order: order}
		for _, t := range members {
			if err := cmp.Or(m.cols.check("column", t.Column), checkCoefficient(t.Value)); err != nil {
				return err
			}
			set.Members = append(set.Members, model.Member{Column: int32(t.Column), Weight: t.Value})
		}
		if err := set.Arrange(); err != nil {
			return fmt.Errorf("lp: %w", err)
		}
		m.sets = append(m.sets, set)
		return nil
	})
}
