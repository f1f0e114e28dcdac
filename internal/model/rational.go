package model

import "math/big"

// Rational is a model in exact numbers, as a minimization. An absent bound is nil.
// Variable j < n is column j, and variable n+i is the activity of row i.
type Rational struct {
	Model        *Model // for the patterns of A and Q, and the sense
	Offset       *big.Rat
	Entries      []*big.Rat
	Curvature    []*big.Rat // Q's values, or nil
	Cost         []*big.Rat // by variable, as are the bounds
	Lower, Upper []*big.Rat
}

// Rational returns m with its decimals taken exactly.
func (m *Model) Rational() *Rational {
	list := func(part Part, values []float64) []*big.Rat {
		all := make([]*big.Rat, len(values))
		for k, v := range values {
			all[k] = m.Decimals.Exact(part, k, v)
		}
		return all
	}
	r := &Rational{
		Model:   m,
		Offset:  m.Decimals.Exact(Offset, 0, m.Offset),
		Entries: list(Entry, m.A.Value[:m.A.Nonzeros()]),
		Cost:    list(Cost, m.Cost),
		Lower:   append(list(ColLower, m.ColLower), list(RowLower, m.RowLower)...),
		Upper:   append(list(ColUpper, m.ColUpper), list(RowUpper, m.RowUpper)...),
	}
	for _, v := range m.Q.Values() {
		r.Curvature = append(r.Curvature, Decimal(m.Sense()*v))
	}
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

// Slice returns the entries from one index up to another.
func (f Fractions) Slice(from, to int) Fractions { return Fractions{f.Num[from:to], f.Den} }

// Wide returns the vector to 32 digits, times sign.
func (f Fractions) Wide(sign float64) Wide {
	const precision = 128
	w, den := Widen(make([]float64, len(f.Num))), new(big.Float).SetPrec(precision).SetInt(f.Den)
	for k, num := range f.Num {
		x := new(big.Float).SetPrec(precision).SetInt(num)
		hi, _ := x.Quo(x, den).Float64()
		lo, _ := x.Sub(x, big.NewFloat(hi)).Float64()
		w.Set(k, sign*hi+0, sign*lo)
	}
	return w
}
