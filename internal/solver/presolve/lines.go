package presolve

import (
	"slices"

	"example.com/lpsolve/internal/linalg/sparse"
)

// span is a run of entries in a store.
type span struct{ start, end int32 }

func (s span) len() int32 { return s.end - s.start }

// store holds the entries of all rows, or of all columns.
type store struct {
	index []int32
	value []float64
}

func newStore(capacity int32) store {
	return store{make([]int32, 0, capacity), make([]float64, 0, capacity)}
}

func (s *store) entries(at span) ([]int32, []float64) {
	return s.index[at.start:at.end], s.value[at.start:at.end]
}

// add appends a copy of some entries.
func (s *store) add(index []int32, value []float64) span {
	start := int32(len(s.index))
	s.index = append(sparse.Room(s.index, len(index)), index...)
	s.value = append(sparse.Room(s.value, len(value)), value...)
	return span{start, int32(len(s.index))}
}

// lines is all rows, or all columns. A line may still list lines of the other
// kind that are gone; count leaves those out. The entries of a line that is gone
// never change, so steps may refer to them.
type lines struct {
	store
	spans        []span
	room         []int32 // where each span must stop growing
	count        []int32
	lower, upper []float64
	gone         []bool
	left         int

	queue, spare []int32
	queued       []bool
}

// newLines takes over a's entries, and queues every line.
func newLines(a *sparse.Matrix, lower, upper []float64) lines {
	n := a.Cols
	l := lines{
		store:  store{a.Index, a.Value},
		spans:  make([]span, n),
		room:   slices.Clone(a.Start[1:]),
		count:  make([]int32, n),
		lower:  slices.Clone(lower),
		upper:  slices.Clone(upper),
		gone:   make([]bool, n),
		left:   n,
		queue:  make([]int32, n),
		queued: make([]bool, n),
	}
	for k := range n {
		l.spans[k], l.count[k] = span{a.Start[k], a.Start[k+1]}, a.Start[k+1]-a.Start[k]
		l.queue[k], l.queued[k] = int32(k), true
	}
	return l
}

func (l *lines) fixed(k int32) bool { return l.lower[k] == l.upper[k] }

func (l *lines) touch(k int32) {
	if !l.queued[k] {
		l.queued[k], l.queue = true, append(l.queue, k)
	}
}

// takeQueue returns the queue, which is valid until the next call.
func (l *lines) takeQueue() []int32 {
	l.queue, l.spare = l.spare[:0], l.queue
	return l.spare
}

// live returns line k's entries, after dropping those in lines that are gone.
func (l *lines) live(k int32, gone []bool) ([]int32, []float64) {
	s := &l.spans[k]
	if s.end-s.start != l.count[k] {
		index, value := l.entries(*s)
		kept := 0
		for t, other := range index {
			index[kept], value[kept] = other, value[t]
			if !gone[other] {
				kept++
			}
		}
		s.end = s.start + int32(kept)
	}
	return l.entries(*s)
}

// find returns where line k has its entry for other, or -1, and adds to work. Most
// of a long line is still in its first order, so a bisection usually hits.
func (l *lines) find(k, other int32, work *int) int32 {
	s := l.spans[k]
	index := l.index[s.start:s.end]
	if len(index) > longRow {
		if t, found := slices.BinarySearch(index, other); found {
			*work += 4
			return s.start + int32(t)
		}
	}
	t := len(index) - 1
	for t >= 0 && index[t] != other {
		t--
	}
	*work += 1 + (len(index)-t)/4
	if t < 0 {
		return -1
	}
	return s.start + int32(t)
}

// insert gives line k a new entry, and moves the line to the end if it is full.
func (l *lines) insert(k, other int32, v float64) {
	s := &l.spans[k]
	if s.end == l.room[k] {
		size := int(s.end - s.start)
		need := 2*size + 2
		l.index, l.value = sparse.Room(l.index, need), sparse.Room(l.value, need)
		*s = l.add(l.entries(*s))
		l.room[k] = s.start + int32(need)
		l.index, l.value = l.index[:l.room[k]], l.value[:l.room[k]]
	}
	l.index[s.end], l.value[s.end] = other, v
	s.end++
	l.count[k]++
}

// erase removes the entry at p from line k.
func (l *lines) erase(k, p int32) {
	s := &l.spans[k]
	s.end--
	l.index[p], l.value[p] = l.index[s.end], l.value[s.end]
	l.count[k]--
}

// entryCount returns the nonzeros that are left.
func (l *lines) entryCount() (count int) {
	for k, gone := range l.gone {
		if !gone {
			count += int(l.count[k])
		}
	}
	return count
}

func (l *lines) remaining() []int32 {
	list := make([]int32, 0, l.left)
	for k, gone := range l.gone {
		if !gone {
			list = append(list, int32(k))
		}
	}
	return list
}
