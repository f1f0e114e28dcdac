package heuristics

// indexSet is a set of small numbers, from which one can be drawn at random.
type indexSet struct {
	members []int32
	place   []int32 // 1 more than the place in members, or 0
}

func newIndexSet(size int) indexSet { return indexSet{place: make([]int32, size)} }

func (s *indexSet) has(k int32) bool { return s.place[k] > 0 }

func (s *indexSet) add(k int32) {
	if s.place[k] == 0 {
		s.members = append(s.members, k)
		s.place[k] = int32(len(s.members))
	}
}

func (s *indexSet) remove(k int32) {
	if at := s.place[k]; at > 0 {
		last := s.members[len(s.members)-1]
		s.members[at-1], s.place[last] = last, at
		s.members = s.members[:len(s.members)-1]
		s.place[k] = 0
	}
}

func (s *indexSet) clear() {
	for _, k := range s.members {
		s.place[k] = 0
	}
	s.members = s.members[:0]
}
