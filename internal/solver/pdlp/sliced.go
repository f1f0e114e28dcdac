package pdlp

import (
	"cmp"
	"slices"
	"sort"

	"example.com/lpsolve/internal/linalg/kernel"
	"example.com/lpsolve/internal/linalg/sparse"
)

// layout is an order of the rows or of the columns, longest first, so that the lines of a
// slice are about equally long. Empty lines fill the last slice.
type layout struct {
	place   []int32 // by line of the model
	lengths []int32 // by slice, that of its longest line
	starts  []int   // by slice, its first entry; then the end
}

func newLayout(lengths []int32) layout {
	order := sparse.Span(len(lengths))
	slices.SortFunc(order, func(a, b int32) int { return cmp.Or(cmp.Compare(lengths[b], lengths[a]), cmp.Compare(a, b)) })
	l := layout{place: make([]int32, len(lengths)), starts: []int{0}}
	for at, k := range order {
		l.place[k] = int32(at)
		if at%kernel.Slice == 0 {
			l.starts = append(l.starts, l.starts[len(l.lengths)]+kernel.Slice*int(lengths[k]))
			l.lengths = append(l.lengths, lengths[k])
		}
	}
	return l
}

func (l *layout) size() int { return kernel.Slice * len(l.lengths) }

// entry returns where the t-th entry of line k of the model is stored.
func (l *layout) entry(k, t int32) int {
	at := int(l.place[k])
	return l.starts[at/kernel.Slice] + kernel.Slice*int(t) + at%kernel.Slice
}

// arrange returns v times factor in this order, with filler for the lines that were added.
func (l *layout) arrange(v []float64, factor func(k int) float64, filler float64) []float64 {
	arranged := slices.Repeat([]float64{filler}, l.size())
	for k, at := range l.place {
		arranged[at] = v[k] * factor(k)
	}
	return arranged
}

// restore returns v times the factors in the model's order, or nil if v is.
func (l *layout) restore(v, factors []float64) []float64 {
	if v == nil {
		return nil
	}
	restored := make([]float64, len(l.place))
	for k, at := range l.place {
		restored[k] = v[at] * factors[at]
	}
	return restored
}

// lines is the rows or the columns of the matrix, in slices, which are cut into runs of
// about equal work.
type lines struct {
	layout
	index []int32
	value []float64
	cuts  []int
}

const (
	// sliceWork is the cost of a slice, in entries.
	sliceWork = 16
	// A run has at least leastRun entries, or sharing it would cost more.
	leastRun, mostRuns = 4000, 64
)

func newLines(lengths []int32) *lines {
	l := &lines{layout: newLayout(lengths)}
	all := len(l.lengths)
	l.index, l.value = make([]int32, l.starts[all]), make([]float64, l.starts[all])
	runs := min(max(l.work(all)/leastRun&^1, 1), mostRuns)
	for k := range runs + 1 {
		l.cuts = append(l.cuts, sort.Search(all, func(s int) bool { return l.work(s) >= l.work(all)*k/runs }))
	}
	return l
}

// work returns that of a product with the first so many slices.
func (l *lines) work(count int) int { return l.starts[count] + sliceWork*count }

// multiply sets a run's entries of product to those of its lines with v, and returns
// their range.
func (l *lines) multiply(product []float64, run int, v []float64) (from, to int) {
	first, end := l.cuts[run], l.cuts[run+1]
	kernel.SlicedProduct(product[kernel.Slice*first:], l.lengths[first:end], l.index[l.starts[first]:],
		l.value[l.starts[first]:], v)
	return kernel.Slice * first, kernel.Slice * end
}

// slice returns diag(row)·A·diag(col) by columns and by rows.
func slice(a *sparse.Matrix, row, col []float64) (cols, rows *lines) {
	heights, widths := make([]int32, a.Cols), make([]int32, a.Rows)
	for j := range heights {
		heights[j] = a.Start[j+1] - a.Start[j]
	}
	for _, i := range a.Index[:a.Nonzeros()] {
		widths[i]++
	}
	cols, rows = newLines(heights), newLines(widths)
	clear(widths)
	for j := range int32(a.Cols) {
		index, value := a.Col(int(j))
		for t, i := range index {
			p := cols.entry(j, int32(t))
			q := rows.entry(i, widths[i])
			v := row[i] * value[t] * col[j]
			cols.index[p] = rows.place[i]
			cols.value[p] = v
			rows.index[q] = cols.place[j]
			rows.value[q] = v
			widths[i]++
		}
	}
	return cols, rows
}
