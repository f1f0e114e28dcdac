package lu

import "math"

// A column gets a table of places once it has leastLong entries, and is longFactor times as long as
// a pivot column that updates it. It must also have one of every mostRowsPerEntry rows, which bounds
// the tables' memory.
const leastLong, longFactor, mostRowsPerEntry = 64, 8, 32

// longColumns tells where each long column of the nucleus has its entry for a row. Without that, a
// dense column would be searched at every pivot, and the elimination would take quadratic time.
type longColumns struct {
	// tables[k][i] is the offset of row i in a column. It is never cleared, so it holds only if the
	// entry there is of row i.
	tables [][]int32
	used   int
	// tableOf is, by slot, one more than the number of its table, or 0.
	tableOf []int32
}

func (l *longColumns) reset(m int) {
	l.used, l.tableOf = 0, resize(l.tableOf, m)
	clear(l.tableOf)
}

// placesIn returns the table of a slot that is to be updated on so many rows, or nil if it is better
// off without one.
func (nuc *nucleus) placesIn(slot int32, rows int) []int32 {
	length := int(nuc.cols[slot].len())
	if k := nuc.long.tableOf[slot]; k > 0 {
		return nuc.long.tables[k-1]
	}
	if length < leastLong || length < longFactor*rows || mostRowsPerEntry*length < len(nuc.rows) {
		return nil
	}
	return nuc.addTable(slot)
}

func (nuc *nucleus) addTable(slot int32) []int32 {
	l, col := &nuc.long, nuc.cols[slot]
	if l.used == len(l.tables) {
		l.tables = append(l.tables, nil)
	}
	places := resize(l.tables[l.used], len(nuc.rows))
	l.tables[l.used] = places
	l.used++
	l.tableOf[slot] = int32(l.used)
	for offset, i := range nuc.colIndex[col.start:col.end] {
		places[i] = int32(offset)
	}
	return places
}

// updateLongColumn is updateColumn for a slot with a table. Its time does not depend on the slot's length.
func (nuc *nucleus) updateLongColumn(slot int32, places []int32, r int32, rows []int32) (u float64) {
	col := &nuc.cols[slot]
	before := col.len()
	u = nuc.colValue[col.start+places[r]]
	nuc.removeFromLong(col, places, r)
	for k, i := range rows {
		change := -u * nuc.multiplier[i]
		if p := col.start + places[i]; p < col.end && nuc.colIndex[p] == i {
			nuc.colValue[p] += change
			if math.Abs(nuc.colValue[p]) < dropTol {
				nuc.removeFromLong(col, places, i)
				nuc.unlist(i, slot)
			}
			continue
		}
		if col.end == col.room {
			nuc.enlarge(col, len(rows)-k)
		}
		nuc.colIndex[col.end], nuc.colValue[col.end], places[i] = i, change, col.len()
		col.end++
		nuc.list(i, slot)
	}
	nuc.fill += int(col.len() - before)
	nuc.work += 20 + 6*len(rows)
	return u
}

// removeFromLong puts a column's last entry in the place of that of row i.
func (nuc *nucleus) removeFromLong(col *span, places []int32, i int32) {
	col.end--
	p, last := col.start+places[i], nuc.colIndex[col.end]
	nuc.colIndex[p], nuc.colValue[p], places[last] = last, nuc.colValue[col.end], places[i]
}
