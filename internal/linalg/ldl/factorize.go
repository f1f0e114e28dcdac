package ldl

import (
	"errors"
	"math"
	"runtime"
	"sync/atomic"

	"example.com/lpsolve/internal/limit/threads"
	"example.com/lpsolve/internal/linalg/kernel"
	"example.com/lpsolve/internal/linalg/sparse"
)

// Loader adds the entries of the matrix's column k, from the diagonal down, to
// column: that of row i at column[place[i]]. The diagonal entry must have the
// sign that the pivot is to have. Several threads call it at once.
type Loader func(k int, column []float64, place []int32)

// ErrStopped says that Stop ended a factorization.
var ErrStopped = errors.New("stopped")

// A pivot that has lost its sign, or all but lostPivot of its diagonal entry,
// is rounding error. It becomes sparePivot times that entry.
const (
	lostPivot  = 1e-16
	sparePivot = 1e-9
)

// worker is one thread's scratch.
type worker struct {
	kernel.Workspace
	place    []int32 // by row, its number in the current panel
	relative []int32
	runs     []int
	product  []float64
	diagonal [panelWidth]float64
	lost     []int
}

// Factorize computes L and D, and returns the columns whose pivots were lost
// and replaced. Threads take tasks in order and wait for the updates that they
// need, so that sums are made in one order however the threads run.
func (f *Factor) Factorize(load Loader) (lost []int, err error) {
	for t := range f.tasks {
		f.tasks[t].done.Store(false)
	}
	var next atomic.Int32
	var stopped atomic.Bool
	work := func(w *worker) {
		w.lost = w.lost[:0]
		if w.place == nil {
			w.place, w.relative = make([]int32, len(f.d)), make([]int32, f.tallest)
		}
		for t := next.Add(1) - 1; int(t) < len(f.tasks); t = next.Add(1) - 1 {
			if f.Stop != nil && f.Stop() {
				stopped.Store(true)
			}
			for s := f.tasks[t].from; s < f.tasks[t].to && !stopped.Load(); s++ {
				f.factorizePanel(w, &f.panels[s], load)
			}
			f.tasks[t].done.Store(true)
		}
	}
	// After a panic, no thread may wait for the task that was left undone.
	team := threads.Group{OnPanic: func() {
		stopped.Store(true)
		for t := range f.tasks {
			f.tasks[t].done.Store(true)
		}
	}}
	workers := f.workers[:f.threads(len(f.workers))]
	for k := 1; k < len(workers); k++ {
		team.Go(func() { work(&f.workers[k]) })
	}
	team.Run(func() { work(&f.workers[0]) })
	team.Wait()
	if stopped.Load() {
		return nil, ErrStopped
	}
	for k := range workers {
		lost = append(lost, f.workers[k].lost...)
	}
	return lost, nil
}

func (f *Factor) factorizePanel(w *worker, p *panel, load Loader) {
	height, width := len(p.rows), int(p.width)
	block := f.values[p.offset:][:height*width]
	clear(block)
	for r, i := range p.rows {
		w.place[i] = int32(r)
	}
	for c := range width {
		column := block[c*height:][:height]
		load(int(p.first)+c, column, w.place)
		w.diagonal[c] = column[c]
	}
	for _, u := range p.updates {
		source := &f.panels[u.source]
		for source.task != p.task && !f.tasks[source.task].done.Load() {
			runtime.Gosched()
		}
		rows := source.rows[u.start:]
		if len(rows)*int(source.width) <= smallUpdate {
			f.subtractSmall(block, height, source, u, w.place)
			continue
		}
		from := f.block(source).View(int(u.start), 0, len(rows), int(source.width))
		w.subtract(f.block(p), from, f.d[source.first:][:source.width], rows, int(u.count))
	}
	d := f.d[p.first:][:width]
	if height < kernelRows {
		w.factorizeSmall(block, height, d, int(p.first))
	} else {
		w.factorizeBlock(f.block(p), d, 0, int(p.first))
	}
}

const (
	// An update of less than this width times count goes column by column.
	blockedAbove = 24
	// chunkRows keeps a product that has to be scattered within the cache.
	chunkRows = 240
)

// subtract takes from·diag(d)·from[:count]ᵀ off the block to.
func (w *worker) subtract(to, from kernel.Matrix, d []float64, rows []int32, count int) {
	relative := w.relative[:len(rows)]
	for r, i := range rows {
		relative[r] = w.place[i]
	}
	if from.Cols == 1 {
		column := from.Col(0)
		for c, target := range relative[:count] {
			kernel.Scatter(to.Col(int(target)), -d[0]*column[c], relative[c:], column[c:])
		}
		return
	}
	if len(w.product) == 0 {
		w.product = make([]float64, max(len(w.relative), min(chunkRows, len(w.relative))*min(panelWidth, len(w.relative))))
	}
	corner := int(relative[0])
	switch {
	case from.Cols*count < blockedAbove || count < 3 || len(rows) < 12:
		for c, target := range relative[:count] {
			sum := w.product[:len(rows)-c]
			clear(sum)
			for k, dk := range d {
				column := from.Col(k)[c:]
				kernel.Axpy(sum, dk*column[0], column)
			}
			kernel.Scatter(to.Col(int(target)), -1, relative[c:], sum)
		}
	case int(relative[len(rows)-1]) == corner+len(rows)-1:
		w.SymmetricUpdate(to.View(corner, corner, len(rows), count), from, d)
	default:
		for r := 0; r < len(rows); r += chunkRows {
			height := min(chunkRows, len(rows)-r)
			product := kernel.Matrix{Rows: height, Cols: count, Stride: height, Data: w.product[:height*count]}
			clear(product.Data)
			w.Product(product, from.View(r, 0, height, from.Cols), d, from.View(0, 0, count, from.Cols))
			w.scatter(to, product, relative[r:r+height], relative[:count], r)
		}
	}
}

// longRun is the mean length from which runs of adjacent rows go to the kernel.
const longRun = 8

// scatter adds the entries of product to the given rows and columns of to. Its
// first row is row number first of an update, of which only the lower part counts.
func (w *worker) scatter(to, product kernel.Matrix, rows, cols []int32, first int) {
	w.runs = append(w.runs[:0], 0)
	for r := 1; r <= len(rows); r++ {
		if r == len(rows) || rows[r] != rows[r-1]+1 {
			w.runs = append(w.runs, r)
		}
	}
	for c, target := range cols {
		column := to.Col(int(target))
		from := product.Col(c)
		skip := max(c-first, 0)
		if longRun*len(w.runs) > len(rows) {
			kernel.Scatter(column, 1, rows[skip:], from[skip:])
			continue
		}
		for k, end := range w.runs[1:] {
			if start := max(w.runs[k], skip); start < end {
				kernel.Axpy(column[rows[start]:], 1, from[start:end])
			}
		}
	}
}

// narrow is the width up to which a block is factorized column by column.
const narrow = 8

// factorizeBlock factorizes a block whose updates are all in. It is the part of
// a panel from its column c on; the panel starts at column first.
func (w *worker) factorizeBlock(b kernel.Matrix, d []float64, c, first int) {
	n := b.Cols
	switch {
	case n <= narrow:
		for j := range n {
			column := b.Col(j)[j:]
			for k := range j {
				earlier := b.Col(k)[j:]
				kernel.Axpy(column, -d[k]*earlier[0], earlier)
			}
			d[j] = w.pivot(column[0], c+j, first)
			kernel.Scale(column[1:], 1/d[j])
		}
	case b.Rows > n:
		top := b.View(0, 0, n, n)
		w.factorizeBlock(top, d, c, first)
		w.TriangularSolve(b.View(n, 0, b.Rows-n, n), top, d)
	default:
		half := (n/2 + narrow - 1) / narrow * narrow
		rest := b.View(half, half, n-half, n-half)
		w.factorizeBlock(b.View(0, 0, n, half), d, c, first)
		w.SymmetricUpdate(rest, b.View(half, 0, n-half, half), d)
		w.factorizeBlock(rest, d[half:], c+half, first)
	}
}

// pivot returns the computed pivot of a panel's column c, or its replacement if it is lost.
func (w *worker) pivot(computed float64, c, first int) float64 {
	entry := w.diagonal[c]
	if computed/entry > lostPivot {
		return computed
	}
	w.lost = append(w.lost, first+c)
	return math.Copysign(max(sparePivot*math.Abs(entry), math.Abs(computed)), entry)
}

// Loader returns the loader of a matrix that is stored with both triangles.
func (p *Plan) Loader(a *sparse.Matrix) Loader {
	return func(k int, column []float64, place []int32) {
		index, value := a.Col(int(p.Order[k]))
		for t, v := range index {
			if i := p.Position[v]; int(i) >= k {
				column[place[i]] += value[t]
			}
		}
	}
}
