package ldl

import (
	"cmp"
	"slices"
	"sync/atomic"

	"example.com/lpsolve/internal/linalg/kernel"
	"example.com/lpsolve/internal/linalg/team"
)

// panelWidth is the most columns in a panel: wide enough for the product to run
// at full speed, and narrow enough to share a dense block among threads.
const panelWidth = 128

// panel is a run of columns of L with one pattern, stored as a dense block.
type panel struct {
	first, width int32
	rows         []int32 // ascending, from first
	offset       int     // of the block in the factor's values
	updates      []update
	task         int32
}

// parent returns the panel that holds its first row below the diagonal block, or -1.
func (p *panel) parent(owner []int32) int32 {
	if int(p.width) == len(p.rows) {
		return -1
	}
	return owner[p.rows[p.width]]
}

// update says that count rows of an earlier panel, from its row number start,
// are columns of this one.
type update struct{ source, start, count int32 }

// task is a run of panels that one thread factorizes.
type task struct {
	from, to int32
	done     atomic.Bool
}

// Factor holds L and D.
type Factor struct {
	// Stop, if set, is polled during a factorization.
	Stop func() bool
	// Threads, if set, says how many of its threads a factorization or a solve may use.
	Threads func(most int) int
	// Team shares the solves, and may be lent to loops that come between them.
	Team team.Team

	panels  []panel
	values  []float64
	d       []float64
	tasks   []task
	workers []worker
	tallest int // the most rows in a panel

	branches []branch
	trunk    []int32
}

func (f *Factor) threads(most int) int {
	if f.Threads != nil {
		return f.Threads(most)
	}
	return most
}

// New returns room for the factors of matrices with the plan's pattern.
func New(p *Plan, threads int) *Factor {
	f := &Factor{d: make([]float64, len(p.Order))}
	owner := f.layOut(p, p.supernodes())
	f.listUpdates(owner, f.schedule(owner))
	// Below this much work, a second thread costs more to wake than it saves.
	const parallelAbove = 2e6
	if p.Work+100*p.Nonzeros < parallelAbove {
		threads = 1
	}
	f.workers = make([]worker, max(1, min(threads, len(f.tasks))))
	f.divide(owner)
	return f
}

// supernodes returns the first column of each supernode, and then n. A run of
// columns joins its parent if that stores few enough zeros.
func (p *Plan) supernodes() []int32 {
	n := int32(len(p.parent))
	var starts []int32
	entries := 0.0 // of the last supernode
	for k := int32(0); k < n; {
		end, own := k+1, float64(p.count[k])
		for ; end < n && p.parent[end-1] == end && p.count[end] == p.count[end-1]-1; end++ {
			own += float64(p.count[end])
		}
		if k > 0 && p.parent[k-1] == k {
			width := float64(end - starts[len(starts)-1])
			stored := width*float64(p.count[end-1]-1) + width*(width+1)/2
			if stored-entries-own <= stored*(0.03+1/width) {
				k, entries = end, entries+own
				continue
			}
		}
		starts = append(starts, k)
		k = end
		entries = own
	}
	return append(starts, n)
}

// layOut finds each supernode's rows and cuts it into panels. It returns the
// panel of each column.
func (f *Factor) layOut(p *Plan, starts []int32) (owner []int32) {
	n, total := len(p.Order), 0
	for s, first := range starts[:len(starts)-1] {
		total += int(starts[s+1] - first + p.count[starts[s+1]-1] - 1)
	}
	all := make([]int32, 0, total)
	seen := none(n)
	size := 0
	// The rows that finished supernodes hand up, each to the column that is the first of them.
	var handed [][]int32
	owner, f.panels = make([]int32, n), make([]panel, 0, len(starts)+n/panelWidth)
	for s, first := range starts[:len(starts)-1] {
		end, at := starts[s+1], len(all)
		for k := first; k < end; k++ {
			all = append(all, k)
		}
		add := func(i int32) {
			if i >= end && seen[i] != first {
				seen[i], all = first, append(all, i)
			}
		}
		for ; len(handed) > 0 && handed[len(handed)-1][0] < end; handed = handed[:len(handed)-1] {
			for _, i := range handed[len(handed)-1] {
				add(i)
			}
		}
		for _, v := range p.Order[first:end] {
			for _, u := range p.graph.Neighbours(v) {
				add(p.Position[u])
			}
		}
		rows := all[at:]
		if below := rows[end-first:]; len(below) > 0 {
			slices.Sort(below)
			handed = append(handed, below)
		}
		for k := first; k < end; k += panelWidth {
			width := min(panelWidth, end-k)
			for c := range width {
				owner[k+c] = int32(len(f.panels))
			}
			f.panels = append(f.panels, panel{first: k, width: width, rows: rows[k-first:], offset: size})
			size += int(width) * len(rows[k-first:])
		}
		f.tallest = max(f.tallest, len(rows))
	}
	f.values = make([]float64, size)
	return owner
}

func (f *Factor) block(p *panel) kernel.Matrix {
	rows, cols := len(p.rows), int(p.width)
	return kernel.Matrix{Rows: rows, Cols: cols, Stride: rows, Data: f.values[p.offset:][:rows*cols]}
}

// taskShare is the most of the work that whole subtrees may have as one task.
const taskShare = 1.0 / 64

// schedule makes tasks of small subtrees, and then of each other panel, by its
// height above those. It returns the panels in that order, which does not
// depend on the number of threads.
func (f *Factor) schedule(owner []int32) (sequence []int32) {
	n := len(f.panels)
	parent := make([]int32, n)
	below := make([]float64, n)
	total := 0.0
	for s := range f.panels {
		p := &f.panels[s]
		rows := float64(len(p.rows))
		own := 200 + rows*rows*(float64(p.width)+20)
		below[s], total = below[s]+own, total+own
		parent[s] = p.parent(owner)
		if parent[s] >= 0 {
			below[parent[s]] += below[s]
		}
	}
	type run struct{ from, to, height int32 }
	var runs []run
	height := make([]int32, n)
	from := int32(0)
	work := 0.0
	limit := taskShare * total
	for s := range int32(n) {
		up := parent[s]
		switch {
		case below[s] > limit:
			if from < s {
				runs = append(runs, run{from, s, 0})
			}
			runs = append(runs, run{s, s + 1, height[s] + 1})
			from = s + 1
			work = 0
			if up >= 0 {
				height[up] = max(height[up], height[s]+1)
			}
		case up < 0 || below[up] > limit:
			work += below[s]
			if work > limit || int(s) == n-1 {
				runs = append(runs, run{from, s + 1, 0})
				from = s + 1
				work = 0
			}
		}
	}
	slices.SortStableFunc(runs, func(a, b run) int { return cmp.Compare(a.height, b.height) })
	f.tasks = make([]task, len(runs))
	for t, r := range runs {
		f.tasks[t].from, f.tasks[t].to = r.from, r.to
		for s := r.from; s < r.to; s++ {
			f.panels[s].task, sequence = int32(t), append(sequence, s)
		}
	}
	return sequence
}

// listUpdates gives each panel its updates, in the order of their sources' tasks.
func (f *Factor) listUpdates(owner, sequence []int32) {
	each := func(visit func(target int32, u update)) {
		for _, s := range sequence {
			rows := f.panels[s].rows
			for start := f.panels[s].width; int(start) < len(rows); {
				target, end := owner[rows[start]], start+1
				for int(end) < len(rows) && owner[rows[end]] == target {
					end++
				}
				visit(target, update{s, start, end - start})
				start = end
			}
		}
	}
	counts, total := make([]int32, len(f.panels)), 0
	each(func(target int32, _ update) {
		counts[target]++
		total++
	})
	all := make([]update, total)
	for t, count := range counts {
		f.panels[t].updates, all = all[:0:count], all[count:]
	}
	each(func(target int32, u update) { f.panels[target].updates = append(f.panels[target].updates, u) })
}
