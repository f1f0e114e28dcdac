package mps

import (
	"hash/maphash"
	"slices"
)

// nameTable numbers distinct names in order of arrival. It keeps them in one
// array, so that adding a name allocates nothing of its own.
type nameTable struct {
	text  []byte
	ends  []int
	cells []cell // open addressing; a power of two, at most half full
	seed  maphash.Seed
}

type cell struct {
	hash uint32
	id   int32 // from 1; 0 marks a free cell
}

func newNameTable() nameTable {
	return nameTable{ends: []int{0}, cells: make([]cell, 256), seed: maphash.MakeSeed()}
}

func (t *nameTable) len() int { return len(t.ends) - 1 }

func (t *nameTable) name(k int32) []byte { return t.text[t.ends[k]:t.ends[k+1]] }

// probe returns the cell that holds name, or the free one where it belongs.
func (t *nameTable) probe(name []byte) (*cell, uint32) {
	hash, mask := uint32(maphash.Bytes(t.seed, name)), uint32(len(t.cells)-1)
	for k := hash; ; k++ {
		c := &t.cells[k&mask]
		if c.id == 0 || c.hash == hash && string(t.name(c.id-1)) == string(name) {
			return c, hash
		}
	}
}

// find returns the number of name, or -1.
func (t *nameTable) find(name []byte) int32 {
	c, _ := t.probe(name)
	return c.id - 1
}

// add returns the number of name and whether it is new.
func (t *nameTable) add(name []byte) (k int32, isNew bool) {
	c, hash := t.probe(name)
	if c.id != 0 {
		return c.id - 1, false
	}
	t.text = append(room(t.text, len(name)), name...)
	t.ends = push(t.ends, len(t.text))
	*c = cell{hash, int32(t.len())}
	if 2*t.len() > len(t.cells) {
		t.grow()
	}
	return int32(t.len() - 1), true
}

func (t *nameTable) grow() {
	cells := make([]cell, 4*len(t.cells))
	mask := uint32(len(cells) - 1)
	for _, c := range t.cells {
		if c.id == 0 {
			continue
		}
		k := c.hash
		for cells[k&mask].id != 0 {
			k++
		}
		cells[k&mask] = c
	}
	t.cells = cells
}

// strings returns all the names, as parts of one string.
func (t *nameTable) strings() []string {
	all, names := string(t.text), make([]string, t.len())
	for k := range names {
		names[k] = all[t.ends[k]:t.ends[k+1]]
	}
	return names
}

type element interface {
	byte | int | int32 | float64 | row | column | quadEntry
}

// room makes sure that s can take n more. It doubles where append would add a
// quarter, which on a large model copies four times less.
func room[T element](s []T, n int) []T {
	if len(s)+n > cap(s) {
		return slices.Grow(s, max(len(s), n, 64))
	}
	return s
}

func push[T element](s []T, v T) []T { return append(room(s, 1), v) }
