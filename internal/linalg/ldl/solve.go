package ldl

import (
	"slices"

	"example.com/lpsolve/internal/linalg/kernel"
	"example.com/lpsolve/internal/linalg/team"
)

// branch is whole subtrees, which one thread solves with while others take the rest.
type branch struct {
	runs []panelRun
	// x, if set, is where the forward solve works, since the branches share their ancestors.
	x, buffer []float64
}

type panelRun struct{ from, to int32 }

const (
	// A branch has at least leastBranch entries.
	leastBranch = 40_000
	// panelCost is that of starting on a panel, in entries.
	panelCost = 40
	// A subtree has at most this share of a branch's work, so the branches come out even.
	subtreeShare = 1.0 / 6
)

// divide cuts the tree into branches, and the trunk that they hang from.
func (f *Factor) divide(owner []int32) {
	below, total := make([]int, len(f.panels)), 0
	cost := func(p *panel) int { return panelCost + int(p.width)*len(p.rows) }
	for s := range f.panels {
		p := &f.panels[s]
		below[s], total = below[s]+cost(p), total+cost(p)
		if up := p.parent(owner); up >= 0 {
			below[up] += below[s]
		}
	}
	f.branches = make([]branch, team.Parts(total, leastBranch))
	limit, rest := total, total
	if len(f.branches) > 1 {
		limit = int(subtreeShare * float64(total) / float64(len(f.branches)))
	}
	for s, work := range below {
		if work > limit {
			f.trunk, rest = append(f.trunk, int32(s)), rest-cost(&f.panels[s])
		}
	}
	from, done := int32(0), 0
	for s := range int32(len(f.panels)) {
		switch up := f.panels[s].parent(owner); {
		case below[s] > limit:
			from = s + 1
		case up < 0 || below[up] > limit:
			b := &f.branches[(done+below[s]/2)*len(f.branches)/(rest+1)]
			if last := len(b.runs) - 1; last >= 0 && b.runs[last].to == from {
				b.runs[last].to = s + 1
			} else {
				b.runs = append(b.runs, panelRun{from, s + 1})
			}
			from, done = s+1, done+below[s]
		}
	}
	for k := range f.branches {
		f.branches[k].buffer = make([]float64, f.tallest)
		if k > 0 {
			f.branches[k].x = make([]float64, len(f.d))
		}
	}
}

// Solve replaces x with (LDLᵀ)⁻¹x.
func (f *Factor) Solve(x []float64) {
	threads, buffer := f.threads(len(f.workers)), f.branches[0].buffer
	f.Team.Do(threads, len(f.branches), func(k int) { f.forwardBranch(&f.branches[k], x) })
	for _, s := range f.trunk {
		p := &f.panels[s]
		for _, b := range f.branches[1:] {
			spilled := b.x[p.first:][:p.width]
			kernel.Axpy(x[p.first:], 1, spilled)
			clear(spilled)
		}
		f.forward(f.panels[s:s+1], x, buffer, threads)
	}
	for _, s := range slices.Backward(f.trunk) {
		f.backward(f.panels[s:s+1], x, buffer, threads)
	}
	f.Team.Do(threads, len(f.branches), func(k int) {
		b := &f.branches[k]
		for _, r := range slices.Backward(b.runs) {
			f.backward(f.panels[r.from:r.to], x, b.buffer, 1)
		}
	})
}

func (f *Factor) forwardBranch(b *branch, x []float64) {
	for _, r := range b.runs {
		last := &f.panels[r.to-1]
		from := f.panels[r.from].first
		to := last.first + last.width
		work := x
		if b.x != nil {
			work = b.x
			copy(work[from:to], x[from:to])
		}
		f.forward(f.panels[r.from:r.to], work, b.buffer, 1)
		if b.x != nil {
			copy(x[from:to], work[from:to])
		}
	}
}

// From sharedAbove entries, the part of a panel below its triangle is done in shares.
const sharedAbove, shares = 30_000, 2

// repaysGathering reports whether the dense kernels gain more than it costs to gather the panel's
// part of x for them.
func (p *panel) repaysGathering() bool {
	const leastWidth = 3
	return p.width >= leastWidth && len(p.rows) >= kernelRows
}

// forward applies the inverse of these panels' part of L.
func (f *Factor) forward(panels []panel, x, buffer []float64, threads int) {
	for s := range panels {
		p := &panels[s]
		if p.repaysGathering() {
			f.forwardDense(p, x, buffer, threads)
			continue
		}
		rows := p.rows
		for c := range int(p.width) {
			column := f.values[p.offset+c*len(rows):][:len(rows)]
			solved := x[rows[c]]
			for r := c + 1; r < len(rows); r++ {
				x[rows[r]] -= solved * column[r]
			}
		}
	}
}

// backward applies the inverses of these panels' parts of D and of Lᵀ.
func (f *Factor) backward(panels []panel, x, buffer []float64, threads int) {
	for s := len(panels) - 1; s >= 0; s-- {
		p := &panels[s]
		if p.repaysGathering() {
			f.backwardDense(p, x, buffer, threads)
			continue
		}
		rows := p.rows
		for c := int(p.width) - 1; c >= 0; c-- {
			column := f.values[p.offset+c*len(rows):][:len(rows)]
			sum := x[rows[c]] / f.d[rows[c]]
			for r := len(rows) - 1; r > c; r-- { // the entry that was solved last comes last
				sum -= column[r] * x[rows[r]]
			}
			x[rows[c]] = sum
		}
	}
}

func gather(p *panel, x, buffer []float64) []float64 {
	part := buffer[:len(p.rows)]
	for r, i := range p.rows {
		part[r] = x[i]
	}
	return part
}

// column returns the entries of the panel's column c in a range of its rows.
func (f *Factor) column(p *panel, c, from, to int) []float64 {
	start := p.offset + c*len(p.rows)
	return f.values[start+from : start+to]
}

// unshared returns the number of the panel's rows that are not done in shares.
func (p *panel) unshared() int {
	if int(p.width)*(len(p.rows)-int(p.width)) >= sharedAbove {
		return int(p.width)
	}
	return len(p.rows)
}

func (f *Factor) forwardDense(p *panel, x, buffer []float64, threads int) {
	width, height := int(p.width), len(p.rows)
	part, top := gather(p, x, buffer), p.unshared()
	for c := range width {
		kernel.Axpy(part[c+1:], -part[c], f.column(p, c, c+1, top))
	}
	if top < height {
		f.Team.Do(threads, shares, func(k int) {
			from, to := team.Share(height-top, shares, k)
			for c := range width {
				kernel.Axpy(part[top+from:], -part[c], f.column(p, c, top+from, top+to))
			}
		})
	}
	for r, i := range p.rows {
		x[i] = part[r]
	}
}

func (f *Factor) backwardDense(p *panel, x, buffer []float64, threads int) {
	width := int(p.width)
	height := len(p.rows)
	d := f.d[p.first:]
	part, top := gather(p, x, buffer), p.unshared()
	for c := range width {
		part[c] /= d[c]
	}
	if top < height {
		f.Team.Do(threads, shares, func(k int) {
			for c, to := team.Share(width, shares, k); c < to; c++ {
				part[c] -= kernel.Dot(f.column(p, c, top, height), part[top:])
			}
		})
	}
	for c := width - 1; c >= 0; c-- {
		part[c] -= kernel.Dot(f.column(p, c, c+1, top), part[c+1:])
	}
	copy(x[p.first:], part[:width])
}
