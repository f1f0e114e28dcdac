package ldl

// Most panels of a very sparse factor have a few entries. A call to a kernel costs more than their
// arithmetic, so they get plain loops.
const (
	// kernelRows is the height from which a panel goes to the kernels.
	kernelRows = 16
	// smallUpdate is the most entries of a source that update a panel by plain loops.
	smallUpdate = 16
)

// subtractSmall takes the source's update off a block of this height, whose row numbers are in place.
func (f *Factor) subtractSmall(block []float64, height int, source *panel, u update, place []int32) {
	rows := source.rows[u.start:]
	for k, pivot := range f.d[source.first:][:source.width] {
		from := f.values[source.offset+k*len(source.rows)+int(u.start):][:len(rows)]
		for c := range int(u.count) {
			column := block[int(place[rows[c]])*height:]
			multiple := pivot * from[c]
			for r := c; r < len(rows); r++ {
				column[place[rows[r]]] -= multiple * from[r]
			}
		}
	}
}

// factorizeSmall factorizes the block of a panel that starts at column first, and whose updates are all in.
func (w *worker) factorizeSmall(block []float64, height int, d []float64, first int) {
	for j := range d {
		column := block[j*height:][:height]
		for k, pivot := range d[:j] {
			earlier := block[k*height:][:height]
			multiple := pivot * earlier[j]
			for r := j; r < height; r++ {
				column[r] -= multiple * earlier[r]
			}
		}
		d[j] = w.pivot(column[j], j, first)
		inverse := 1 / d[j]
		for r := j + 1; r < height; r++ {
			column[r] *= inverse
		}
	}
}
