package presolve

import (
	"math/big"
	"slices"
)

// parityRow is a sum of equations modulo 2. Bit k + 1 is the parity of a column's coefficient, and bit
// 0 that of the right-hand side.
type parityRow struct {
	bits  *big.Int
	pivot int // the highest bit, which no other row has
}

// mostParityWork bounds the words that the elimination, which is dense, may visit.
const mostParityWork = 20_000_000

// solveParities is Gauss-Jordan elimination modulo 2 on the equations of integers that have an even
// coefficient. A sum with one odd column gives that column's parity.
func (r *reducer) solveParities() {
	const wordBits = 64
	rows, columns := r.parityRows()
	if len(rows)*len(rows)*(len(columns)/wordBits+1) > mostParityWork {
		return
	}
	var basis []parityRow
	for _, bits := range rows {
		basis = eliminateParity(basis, bits)
	}
	for _, row := range basis {
		residue := row.bits.Bit(0)
		if row.pivot == 0 {
			r.conflict = true
		} else if int(row.bits.SetBit(row.bits, 0, 0).TrailingZeroBits()) == row.pivot {
			r.keepResidue(columns[row.pivot-1], float64(residue), 2)
		}
	}
}

// parityRows returns those equations modulo 2, and the columns of their bits.
func (r *reducer) parityRows() (rows []*big.Int, columns []int32) {
	bitOf := map[int32]int{}
	isEven := func(a int64) bool { return a%2 == 0 }
	for i := range int32(len(r.rows.gone)) {
		if r.rows.gone[i] || !r.rows.fixed(i) || !r.hasUnequalCoefficients(i) || len(rows)*len(columns) > mostParityWork {
			continue
		}
		e, ok := r.asWholeEquation(i)
		if !ok || !slices.ContainsFunc(e.coefficients, isEven) {
			continue
		}
		bits := big.NewInt(e.rhs & 1)
		for t, j := range e.index {
			if isEven(e.coefficients[t]) {
				continue
			}
			if bitOf[j] == 0 {
				columns = append(columns, j)
				bitOf[j] = len(columns)
			}
			bits.SetBit(bits, bitOf[j], 1)
		}
		rows = append(rows, bits)
	}
	return rows, columns
}

// eliminateParity adds a row to a basis in reduced echelon form, unless it depends on the others.
func eliminateParity(basis []parityRow, bits *big.Int) []parityRow {
	for _, row := range basis {
		if bits.Bit(row.pivot) == 1 {
			bits.Xor(bits, row.bits)
		}
	}
	pivot := bits.BitLen() - 1
	if pivot < 0 {
		return basis
	}
	for _, row := range basis {
		if row.bits.Bit(pivot) == 1 {
			row.bits.Xor(row.bits, bits)
		}
	}
	return append(basis, parityRow{bits, pivot})
}
