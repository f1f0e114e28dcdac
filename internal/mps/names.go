package mps

import (
	"encoding/binary"
	"hash/maphash"
	"math/bits"

	"example.com/lpsolve/internal/linalg/sparse"
)

// nameTable numbers distinct names in order of arrival. It keeps them in one
// array, so that adding a name allocates nothing of its own.
type nameTable struct {
	text  []byte
	ends  []int
	cells []cell // open addressing; a power of two, at most half full
	seed  maphash.Seed
	salt  uint64
}

// cell holds a name of up to 8 bytes itself, which spares a look at the text,
// and of a longer one its hash.
type cell struct {
	key    uint64
	length int32
	id     int32 // from 1; 0 marks a free cell
}

func newNameTable() nameTable {
	seed := maphash.MakeSeed()
	return nameTable{ends: []int{0}, cells: make([]cell, 256), seed: seed, salt: maphash.String(seed, "salt")}
}

func (t *nameTable) len() int { return len(t.ends) - 1 }

func (t *nameTable) name(k int32) []byte { return t.text[t.ends[k]:t.ends[k+1]] }

// key has the name's last byte on top.
func (t *nameTable) key(name []byte) uint64 {
	var short [8]byte
	n := len(name)
	switch {
	case n > len(short):
		return maphash.Bytes(t.seed, name[:n-1])>>8 | uint64(name[n-1])<<56
	case cap(name) >= len(short):
		return binary.LittleEndian.Uint64(name[:8]) << (64 - 8*uint(n))
	}
	copy(short[8-n:], name)
	return binary.LittleEndian.Uint64(short[:])
}

// home returns where the search for a key begins. Names that differ only in the
// last byte lie side by side, so a numbered series seldom misses the cache.
func (t *nameTable) home(key uint64) uint32 {
	high, low := bits.Mul64(key<<8^t.salt, 0x9e3779b97f4a7c15)
	return uint32((high^low)*0xbf58476d1ce4e5b9>>32) + uint32(key>>56)
}

// probeStep is odd, to reach every cell, and steps over a series of ten digits.
const probeStep = 11

// probe returns the cell that holds name, or the free one where it belongs.
func (t *nameTable) probe(name []byte) (*cell, uint64) {
	key, mask := t.key(name), uint32(len(t.cells)-1)
	for k := t.home(key); ; k += probeStep {
		c := &t.cells[k&mask]
		if c.id == 0 ||
			c.key == key && int(c.length) == len(name) && (len(name) <= 8 || string(t.name(c.id-1)) == string(name)) {
			return c, key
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
	c, key := t.probe(name)
	if c.id != 0 {
		return c.id - 1, false
	}
	t.text = append(sparse.Room(t.text, len(name)), name...)
	t.ends = push(t.ends, len(t.text))
	*c = cell{key, int32(len(name)), int32(t.len())}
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
		k := t.home(c.key)
		for cells[k&mask].id != 0 {
			k += probeStep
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

func push[T comparable](s []T, v T) []T { return append(sparse.Room(s, 1), v) }
