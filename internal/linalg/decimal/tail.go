// Package decimal computes with the decimals that floats stand for. A float stands for the
// shortest decimal that reads as it, so 0.1 + 0.2 − 0.3 is zero here.
package decimal

import (
	"math"
	"strconv"
)

// Epsilon is the spacing of floats, as a share of their size. One rounding, or reading a float
// for its decimal, is off by at most half of it.
const Epsilon = 0x1p-52

// MaxWhole is the size below which floats hold every whole number, and the sum of any two.
const MaxWhole = 1 << 52

// IsWhole reports whether v is a whole number below MaxWhole.
func IsWhole(v float64) bool { return v == math.Trunc(v) && math.Abs(v) < MaxWhole }

// Tail returns the decimal of a finite v less the float.
func Tail(v float64) float64 {
	if IsWhole(v) {
		return 0
	}
	tail, _ := TailAndDigits(v)
	return tail
}

// TailAndDigits returns the tail of a finite v other than 0, and its digits as a whole number,
// which may end in zeros.
func TailAndDigits(v float64) (tail float64, digits int64) {
	tail, digits = shortTail(v)
	if digits == 0 {
		return longTail(v)
	}
	return tail, digits
}

// exactPower is the largest power of ten that a float holds exactly.
const exactPower = 22

// shortTail finds the tail of a decimal N/10ᵖ with N < 10¹⁴, which is the only
// one so short that reads as v. It returns N too, or 0 if there is none.
func shortTail(v float64) (tail float64, digits int64) {
	binary := int(math.Float64bits(v)>>52&0x7ff) - 1022 // |v| < 2^binary
	p := min(13-binary*1233>>12, exactPower)            // 1233/4096 ≈ log₁₀2
	if p < 0 {
		return 0, 0
	}
	power := math.Pow10(p)
	whole := math.RoundToEven(v * power)
	if whole/power != v {
		return 0, 0
	}
	return math.FMA(-v, power, whole) / power, int64(math.Abs(whole))
}

// longTail finds the tail of the shortest decimal for any finite v, and its digits.
func longTail(v float64) (tail float64, digits int64) {
	var buffer [32]byte
	count := 0
	text := strconv.AppendFloat(buffer[:0], math.Abs(v), 'e', -1, 64)
	whole := int64(0)
	at := 0
	for ; text[at] != 'e'; at++ {
		if text[at] != '.' {
			whole, count = 10*whole+int64(text[at]-'0'), count+1
		}
	}
	p, _ := strconv.Atoi(string(text[at+1:]))
	hi := float64(whole)
	lo := float64(whole - int64(hi))
	p -= count - 1 // the decimal is (hi + lo)·10ᵖ
	for left := max(p, -p); left > 0; left -= exactPower {
		power := math.Pow10(min(left, exactPower))
		if p > 0 {
			product := float64(hi * power)
			hi, lo = product, math.FMA(hi, power, -product)+lo*power
		} else {
			quotient := hi / power
			hi, lo = quotient, (math.FMA(-quotient, power, hi)+lo)/power
		}
	}
	return math.Copysign(1, v) * (hi - math.Abs(v) + lo), whole
}
