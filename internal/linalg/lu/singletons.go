package lu

import "math"

// peeler is the scratch space of peelSingletons: the pattern, by rows, of the
// part of the basis that has no pivot yet.
type peeler struct {
	rowStart, rowSlots []int32
	rowCount, colCount []int32
	queue              []int32
}

// peelSingletons pivots on unit columns, then on every column and row with
// one entry left. None of these causes fill, and in most bases they are
// nearly all the pivots.
func (f *Factor) peelSingletons(head []int32) {
	n := int32(f.a.Cols)
	for slot, j := range head {
		if j >= n && j != f.Empty() && f.rowPos[j-n] < 0 {
			f.place(j-n, int32(slot))
		}
	}
	f.units = len(f.posRow)
	f.indexByRows(head)
	f.peelColumns(head)
	f.peelRows(head)
}

// column returns the entries of a slot that has no pivot yet. A unit column is
// such only as the repeat of another, and then counts as empty.
func (f *Factor) column(j int32) ([]int32, []float64) {
	if int(j) >= f.a.Cols {
		return nil, nil
	}
	return f.a.Col(int(j))
}

func (f *Factor) indexByRows(head []int32) {
	s := &f.peel
	s.rowCount, s.colCount = resize(s.rowCount, f.m), resize(s.colCount, f.m)
	s.rowStart = resize(s.rowStart, f.m+1)
	clear(s.rowCount)
	s.queue = s.queue[:0]
	for slot, j := range head {
		if f.slotPos[slot] >= 0 {
			continue
		}
		count := int32(0)
		index, _ := f.column(j)
		for _, i := range index {
			open := int32(uint32(f.rowPos[i]) >> 31)
			s.rowCount[i] += open
			count += open
		}
		s.colCount[slot] = count
		if count == 1 {
			s.queue = append(s.queue, int32(slot))
		}
	}
	total := int32(0)
	for i, count := range s.rowCount {
		total += count
		s.rowStart[i] = total
	}
	s.rowStart[f.m] = total
	s.rowSlots = resize(s.rowSlots, int(total))
	for slot, j := range head {
		if f.slotPos[slot] >= 0 {
			continue
		}
		index, _ := f.column(j)
		for _, i := range index {
			if f.rowPos[i] < 0 {
				s.rowStart[i]--
				s.rowSlots[s.rowStart[i]] = int32(slot)
			}
		}
	}
}

func (f *Factor) peelColumns(head []int32) {
	s := &f.peel
	for next := 0; next < len(s.queue); next++ {
		slot := s.queue[next]
		if s.colCount[slot] != 1 {
			continue
		}
		index, value := f.column(head[slot])
		k := 0
		for f.rowPos[index[k]] >= 0 {
			k++
		}
		if math.Abs(value[k]) < f.LeastPivot {
			continue
		}
		i := index[k]
		f.place(i, slot)
		for _, other := range s.rowSlots[s.rowStart[i]:s.rowStart[i+1]] {
			s.colCount[other]--
			if s.colCount[other] == 1 {
				s.queue = append(s.queue, other)
			}
		}
	}
}

func (f *Factor) peelRows(head []int32) {
	s := &f.peel
	s.queue = s.queue[:0]
	for i, count := range s.rowCount {
		if count == 1 && f.rowPos[i] < 0 {
			s.queue = append(s.queue, int32(i))
		}
	}
	for next := 0; next < len(s.queue); next++ {
		i := s.queue[next]
		if s.rowCount[i] != 1 {
			continue
		}
		p := s.rowStart[i]
		for f.slotPos[s.rowSlots[p]] >= 0 {
			p++
		}
		slot := s.rowSlots[p]
		index, value := f.column(head[slot])
		k := 0
		for index[k] != i {
			k++
		}
		if math.Abs(value[k]) < f.LeastPivot {
			continue
		}
		f.place(i, slot)
		for _, other := range index {
			if f.rowPos[other] >= 0 {
				continue
			}
			s.rowCount[other]--
			if s.rowCount[other] == 1 {
				s.queue = append(s.queue, other)
			}
		}
	}
}
