package exact

import (
	"math/big"

	"example.com/lpsolve/internal/model"
)

// entry is a nonzero of a matrix of integers.
type entry struct {
	index int32
	value *big.Int
}

// system is a nonsingular matrix of integers, by columns, with a way to solve
// with it modulo the prime.
type system struct {
	columns [][]entry
	modular func(x, b []uint64)
}

func zeros(n int) []*big.Int {
	v, all := make([]*big.Int, n), make([]big.Int, n)
	for k := range v {
		v[k] = &all[k]
	}
	return v
}

// solve is Dixon's p-adic lifting. Each round finds one more digit, to the base
// p, of every unknown. From time to time it tries to read them as fractions.
func (s system) solve(work *budget, b []*big.Int) (model.Fractions, error) {
	rest, residues := zeros(len(b)), make([]uint64, len(b))
	for i := range rest {
		rest[i].Set(b[i])
	}
	round := int64(liftPerRow * len(b))
	for _, column := range s.columns {
		round += int64(liftPerEntry * len(column))
	}
	var digits [][]uint64
	var digit, scratch big.Int
	for next := 2; work.err() == nil; {
		work.spend(round)
		for i, r := range rest {
			residues[i] = residue(r, &scratch)
		}
		x := make([]uint64, len(b))
		s.modular(x, residues)
		for k, column := range s.columns {
			if x[k] == 0 {
				continue
			}
			digit.SetUint64(x[k])
			for _, e := range column {
				rest[e.index].Sub(rest[e.index], scratch.Mul(e.value, &digit))
			}
		}
		for _, r := range rest {
			r.Quo(r, bigPrime)
		}
		digits = append(digits, x)
		if len(digits) == next {
			if f, ok := newExpansion(digits).fractions(work); ok && s.solvedBy(f, b) {
				return f, nil
			}
			next += 1 + next/3
		}
	}
	return model.Fractions{}, work.err()
}

func (s system) solvedBy(x model.Fractions, b []*big.Int) bool {
	sum, scratch := zeros(len(b)), new(big.Int)
	for k, column := range s.columns {
		for _, e := range column {
			sum[e.index].Add(sum[e.index], scratch.Mul(e.value, x.Num[k]))
		}
	}
	for i := range sum {
		if sum[i].Cmp(scratch.Mul(b[i], x.Den)) != 0 {
			return false
		}
	}
	return true
}

// expansion is a vector known modulo a power of the prime.
type expansion struct {
	digits        [][]uint64
	powers        []*big.Int // p, p², p⁴, …
	modulus, half *big.Int
	bits          int // the most that a numerator or denominator may have
}

// spareBits is how much shorter than chance would give a fraction must be.
const spareBits = 12

func newExpansion(digits [][]uint64) *expansion {
	e := &expansion{
		digits:  digits,
		powers:  []*big.Int{bigPrime},
		modulus: new(big.Int).Exp(bigPrime, big.NewInt(int64(len(digits))), nil),
	}
	for 1<<len(e.powers) < len(digits) {
		last := e.powers[len(e.powers)-1]
		e.powers = append(e.powers, new(big.Int).Mul(last, last))
	}
	e.half, e.bits = new(big.Int).Rsh(e.modulus, 1), e.modulus.BitLen()/2-spareBits
	return e
}

// value returns the sum of up to 2^level digits of unknown k, from the first.
func (e *expansion) value(k, first, level int) *big.Int {
	if level == 0 {
		return new(big.Int).SetUint64(e.digits[first][k])
	}
	low := e.value(k, first, level-1)
	if middle := first + 1<<(level-1); middle < len(e.digits) {
		high := e.value(k, middle, level-1)
		low.Add(low, high.Mul(high, e.powers[level-1]))
	}
	return low
}

// fractions reads the unknowns as fractions, if there are digits enough. Most
// share a denominator, so only a few need Euclid's algorithm.
func (e *expansion) fractions(work *budget) (model.Fractions, bool) {
	f := model.Fractions{Den: big.NewInt(1)}
	for k := range e.digits[0] {
		work.spendProducts(3, len(e.digits))
		v := e.value(k, 0, len(e.powers))
		v.Mod(v.Mul(v, f.Den), e.modulus)
		if v.Cmp(e.half) > 0 {
			v.Sub(v, e.modulus)
		}
		if v.BitLen() > e.bits {
			var more *big.Int
			work.spendProducts(100, len(e.digits))
			v, more = e.reconstruct(v)
			if f.Den.Mul(f.Den, more).BitLen() > e.bits || work.err() != nil {
				return f, false
			}
			for _, earlier := range f.Num {
				earlier.Mul(earlier, more)
			}
		}
		f.Num = append(f.Num, v)
	}
	return f, true
}

// reconstruct returns the short num with num ≡ v·den, by Euclid's algorithm.
func (e *expansion) reconstruct(v *big.Int) (num, den *big.Int) {
	r0 := new(big.Int).Set(e.modulus)
	r1 := new(big.Int).Mod(v, e.modulus)
	t0 := new(big.Int)
	t1 := big.NewInt(1)
	var q, scratch big.Int
	for r1.BitLen() > e.bits {
		q.QuoRem(r0, r1, r0)
		t0.Sub(t0, scratch.Mul(&q, t1))
		r0, r1 = r1, r0
		t0, t1 = t1, t0
	}
	if t1.Sign() < 0 {
		return r1.Neg(r1), t1.Neg(t1)
	}
	return r1, t1
}
