package model

import "math/big"

// Rational is an LP in exact numbers, as a minimization. An absent bound is nil.
// Variable j < n is column j, and variable n+i is the activity of row i.
type Rational struct {
	Model        *Model // for the pattern of A, and the sense
	Offset       *big.Rat
	Entries      []*big.Rat
	Cost         []*big.Rat // by variable, as are the bounds
	Lower, Upper []*big.Rat
}

// Rational returns the LP m with its decimals taken exactly.
func (m *Model) Rational() *Rational {
	list := func(part Part, values []float64) []*big.Rat {
		all := make([]*big.Rat, len(values))
		for k, v := range values {
			all[k] = m.Decimals.Exact(part, k, v)
		}
		return all
	}
	r := &Rational{Model: m, Offset: m.Decimals.Exact(Offset, 0, m.Offset), Entries: list(Entry, m.A.Value[:m.A.Nonzeros()]), Cost: list(Cost, m.Cost),
		Lower: append(list(ColLower, m.ColLower), list(RowLower, m.RowLower)...),
		Upper: append(list(ColUpper, m.ColUpper), list(RowUpper, m.RowUpper)...)}
	if m.Maximize {
		r.Offset = new(big.Rat).Neg(r.Offset)
		for j, c := range r.Cost {
			r.Cost[j] = new(big.Rat).Neg(c)
		}
	}
	for range m.Rows() {
		r.Cost = append(r.Cost, new(big.Rat))
	}
	return r
}

// Fractions is a vector of rationals over one positive denominator, which spares
// the greatest common divisors of long numbers.
type Fractions struct {
	Num []*big.Int
	Den *big.Int
}

// Floats returns the nearest floats, times scale.
func (f Fractions) Floats(scale float64) []float64 {
	const precision = 128
	v, den := make([]float64, len(f.Num)), new(big.Float).SetPrec(precision).SetInt(f.Den)
	for k, num := range f.Num {
		x := new(big.Float).SetPrec(precision).SetInt(num)
		v[k], _ = x.Quo(x, den).Float64()
		v[k] = v[k]*scale + 0
	}
	return v
}
