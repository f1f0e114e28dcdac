package input

import (
	"bytes"
	"math"
	"math/big"
	"strings"
)

// A decimal of up to safeDigits digits is the shortest that reads as its float,
// unless it is below tooSmall.
const (
	safeDigits = 15
	tooSmall   = 1e-300
)

// ExactNumber returns the value of a field that ParseNumber read as v, or nil if
// the shortest decimal for v is sure to be that value. It fails if the number is
// too small for a float to stand in for it.
func ExactNumber(field []byte, v float64) (exact *big.Rat, ok bool) {
	if math.Abs(v) < tooSmall {
		if at := bytes.IndexAny(field, "eEdD"); at >= 0 {
			field = field[:at]
		}
		return nil, !bytes.ContainsAny(field, "123456789")
	}
	if len(field) <= safeDigits || math.IsInf(v, 0) {
		return nil, true
	}
	return new(big.Rat).SetString(strings.NewReplacer("d", "e", "D", "e").Replace(string(field)))
}

// ParseFraction reads a whole field as p/q, where both are decimal numbers.
func ParseFraction(field []byte) (v float64, exact *big.Rat, ok bool) {
	const longest = 4000
	top, bottom, _ := bytes.Cut(field, []byte("/"))
	if len(field) > longest {
		return 0, nil, false
	}
	p, q := rational(top), rational(bottom)
	if p == nil || q == nil || q.Sign() == 0 {
		return 0, nil, false
	}
	v, _ = p.Quo(p, q).Float64()
	return v, p, p.Sign() == 0 || math.Abs(v) >= tooSmall && !math.IsInf(v, 0)
}

// rational returns the value of a decimal number, or nil if its exponent is out of range.
func rational(field []byte) *big.Rat {
	v, ok := ParseNumber(field)
	if !ok || bytes.ContainsAny(field, "eEdD") && (math.Abs(v) < tooSmall || math.IsInf(v, 0)) {
		return nil
	}
	exact, _ := new(big.Rat).SetString(strings.NewReplacer("d", "e", "D", "e").Replace(string(field)))
	return exact
}
