package mps

import (
	"cmp"
	"fmt"
	"slices"

	"example.com/lpsolve/internal/linalg/sparse"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/textio/input"
)

// quadEntry is an entry of Q as written, filed under the lower triangle.
type quadEntry struct {
	i, j    int32 // i ≥ j
	line    int32
	swapped bool // it was written as (j, i)
	value   float64
}

// addQuadratic takes a line of QUADOBJ, QSECTION or QMATRIX.
func (p *parser) addQuadratic(rec *record) error {
	if rec.count == 0 {
		return p.fail(p.expected())
	}
	first, err := p.quadColumn(rec.name)
	if err != nil {
		return err
	}
	for _, entry := range rec.pairs[:rec.count] {
		v, err := p.coefficient(entry.number)
		if err != nil {
			return err
		}
		second, err := p.quadColumn(entry.name)
		if err != nil {
			return err
		}
		n := int64(len(p.cols))
		switch count := int64(len(p.quad)); {
		case count == model.MaxNonzeros:
			return p.fail(fmt.Sprintf("Q has more than the limit of %d entries", model.MaxNonzeros))
		case count > n*n:
			// There must be a repeat; report it before reading any more.
			return p.finishQuadratic()
		}
		p.quad = push(p.quad, quadEntry{max(first, second), min(first, second), int32(p.lines.Number), first < second, v})
		p.lines.Progress()
	}
	return nil
}

func (p *parser) quadColumn(name []byte) (int32, error) {
	j, isNew := p.colNames.add(name)
	if !isNew {
		return j, nil
	}
	p.warn("created", func() string { return created(name) })
	return j, p.newColumn()
}

// finishQuadratic pairs each entry with its mirror image and builds Q.
func (p *parser) finishQuadratic() error {
	slices.SortFunc(p.quad, func(a, b quadEntry) int {
		return cmp.Or(cmp.Compare(a.j, b.j), cmp.Compare(a.i, b.i), cmp.Compare(a.line, b.line))
	})
	lower := sparse.NewMatrix(len(p.cols))
	for rest := p.quad; len(rest) > 0; {
		e, count := rest[0], 1
		for count < len(rest) && rest[count].i == e.i && rest[count].j == e.j {
			count++
		}
		if err := p.checkMirror(rest[:count]); err != nil {
			return err
		}
		for lower.Cols < int(e.j) {
			lower.EndCol()
		}
		if e.value != 0 {
			lower.Push(int(e.i), e.value)
		}
		rest = rest[count:]
	}
	for lower.Cols < len(p.cols) {
		lower.EndCol()
	}
	if lower.Nonzeros() > 0 {
		p.model.Q = lower.Mirrored()
	}
	return nil
}

// checkMirror checks all that was written for one pair of columns.
func (p *parser) checkMirror(same []quadEntry) error {
	first, last := same[0], same[min(len(same), 3)-1]
	where := func() string {
		return fmt.Sprintf("the entry of Q for %s and %s", input.Quote(p.colNames.name(first.j)),
			input.Quote(p.colNames.name(first.i)))
	}
	switch {
	case len(same) == 1 && p.quadIsFull && first.i != first.j && first.value != 0:
		return p.failAt(int(first.line), where()+" has no mirror image; expected a symmetric QMATRIX")
	case len(same) == 1:
	case len(same) > 2 || first.swapped == last.swapped:
		return p.failAt(int(last.line), fmt.Sprintf("%s repeats line %d; expected it once", where(), first.line))
	case first.value != last.value:
		return p.failAt(int(last.line), fmt.Sprintf("%s is %g here and %g on line %d; expected a symmetric Q",
			where(), last.value, first.value, first.line))
	case !p.quadIsFull:
		p.warnings.Add("triangles", p.file, int(last.line), func() string {
			return where() + " is given in both triangles; it counts once"
		})
	}
	return nil
}
