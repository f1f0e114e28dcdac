package presolve

import (
	"slices"

	"example.com/lpsolve/internal/linalg/sparse"
	"example.com/lpsolve/internal/model"
)

// Block is a part of a linear model that shares no row and no column with the rest.
type Block struct {
	Model      *model.Model
	rows, cols []int32 // of the whole
}

// Blocks splits a linear model into its connected components, the largest first. Those with fewer than
// leastSize nonzeros are gathered until they have so many. It returns nil if one block has more
// than mostShare of all nonzeros.
func Blocks(m *model.Model, leastSize int, mostShare float64) []*Block {
	root := connectRows(m.A)
	size := make([]int, m.Rows()) // by root
	for _, i := range m.A.Index[:m.A.Nonzeros()] {
		size[root[i]]++
	}
	if m.Rows() == 0 || float64(max(slices.Max(size), leastSize)) > mostShare*float64(m.A.Nonzeros()) {
		return nil
	}
	blocks, blockOf := gather(root, size, leastSize)
	for i, r := range root {
		blockOf[r].rows = append(blockOf[r].rows, int32(i))
	}
	for j := range m.Cols() {
		b := blocks[0] // which takes the empty columns
		if rows, _ := m.A.Col(j); len(rows) > 0 {
			b = blockOf[root[rows[0]]]
		}
		b.cols = append(b.cols, int32(j))
	}
	for _, b := range blocks {
		b.Model = b.partOf(m)
	}
	slices.SortStableFunc(blocks, func(a, b *Block) int { return b.Model.A.Nonzeros() - a.Model.A.Nonzeros() })
	return blocks
}

// connectRows returns, for each row, one row of its component. It is union-find with path halving.
func connectRows(a *sparse.Matrix) (root []int32) {
	root = sparse.Span(a.Rows)
	find := func(i int32) int32 {
		for root[i] != i {
			root[i] = root[root[i]]
			i = root[i]
		}
		return i
	}
	for j := range a.Cols {
		rows, _ := a.Col(j)
		for _, i := range rows {
			root[find(i)] = find(rows[0])
		}
	}
	for i := range root {
		root[i] = find(int32(i))
	}
	return root
}

// gather gives each component, by its root, a block that is still empty.
func gather(root []int32, size []int, leastSize int) (blocks, blockOf []*Block) {
	blockOf = make([]*Block, len(root))
	var shared *Block // by the small components
	sharedSize := leastSize
	for i, r := range root {
		switch {
		case int(r) != i:
		case size[i] >= leastSize:
			blockOf[i] = &Block{}
			blocks = append(blocks, blockOf[i])
		case sharedSize >= leastSize:
			shared, sharedSize = &Block{}, size[i]
			blockOf[i] = shared
			blocks = append(blocks, shared)
		default:
			blockOf[i] = shared
			sharedSize += size[i]
		}
	}
	return blocks, blockOf
}

func (b *Block) partOf(m *model.Model) *model.Model {
	part := &model.Model{
		Maximize: m.Maximize,
		Cost:     sparse.Pick(m.Cost, b.cols),
		A:        m.A.Select(b.rows, b.cols),
		RowLower: sparse.Pick(m.RowLower, b.rows),
		RowUpper: sparse.Pick(m.RowUpper, b.rows),
		ColLower: sparse.Pick(m.ColLower, b.cols),
		ColUpper: sparse.Pick(m.ColUpper, b.cols),
	}
	if m.Kinds != nil {
		part.Kinds, part.ObjectiveError, part.Computed = sparse.Pick(m.Kinds, b.cols), m.ObjectiveError, m.Computed
		part.Priorities = m.PrioritiesOf(b.cols)
		for _, i := range b.rows {
			part.RowAllowance = append(part.RowAllowance, m.Allowance(int(i)))
		}
	}
	return part
}

// PlacePoint writes a point of the block into one of the whole.
func (b *Block) PlacePoint(own, whole []float64) {
	for k, j := range b.cols {
		whole[j] = own[k]
	}
}

// Place writes a basis of the block into one of the whole.
func (b *Block) Place(own, whole *model.Basis) {
	for k, j := range b.cols {
		whole.Cols[j] = own.Cols[k]
	}
	for k, i := range b.rows {
		whole.Rows[i] = own.Rows[k]
	}
}
