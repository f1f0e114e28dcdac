// Package ordering finds orders of elimination that keep a symmetric
// factorization sparse.
package ordering

import "example.com/lpsolve/internal/linalg/sparse"

// Graph is the pattern of a symmetric matrix without its diagonal.
type Graph struct {
	Start    []int32
	Adjacent []int32
}

// GraphOf returns the graph of a matrix that has both its triangles.
func GraphOf(a *sparse.Matrix) *Graph {
	g := &Graph{Start: []int32{0}}
	for j := range a.Cols {
		index, _ := a.Col(j)
		for _, i := range index {
			if int(i) != j {
				g.Adjacent = append(g.Adjacent, i)
			}
		}
		g.EndVertex()
	}
	return g
}

// EndVertex closes the list of neighbours being appended to Adjacent.
func (g *Graph) EndVertex() { g.Start = append(g.Start, int32(len(g.Adjacent))) }

// Size returns the number of vertices.
func (g *Graph) Size() int { return len(g.Start) - 1 }

// Neighbours returns the vertices adjacent to v.
func (g *Graph) Neighbours(v int32) []int32 { return g.Adjacent[g.Start[v]:g.Start[v+1]] }

func filled(n int, v int32) []int32 {
	s := make([]int32, n)
	for k := range s {
		s[k] = v
	}
	return s
}

// buckets keeps vertices in doubly linked lists, one for each key.
type buckets struct {
	first, next, previous []int32
	key                   []int32 // -1 if not listed
	least                 int32   // no list before this has a vertex
}

func newBuckets(vertices, keys int) buckets {
	return buckets{
		first:    filled(keys, -1),
		next:     make([]int32, vertices),
		previous: make([]int32, vertices),
		key:      filled(vertices, -1),
	}
}

func (b *buckets) insert(v, key int32) {
	head := b.first[key]
	b.first[key] = v
	b.next[v] = head
	b.previous[v] = -1
	b.key[v] = key
	if head >= 0 {
		b.previous[head] = v
	}
	b.least = min(b.least, key)
}

func (b *buckets) remove(v int32) {
	if b.key[v] < 0 {
		return
	}
	before, after := b.previous[v], b.next[v]
	if before >= 0 {
		b.next[before] = after
	} else {
		b.first[b.key[v]] = after
	}
	if after >= 0 {
		b.previous[after] = before
	}
	b.key[v] = -1
}

// pop removes and returns a vertex of least key, or -1.
func (b *buckets) pop() int32 {
	for ; int(b.least) < len(b.first); b.least++ {
		if v := b.first[b.least]; v >= 0 {
			b.remove(v)
			return v
		}
	}
	return -1
}
