package input

import (
	"bytes"
	"errors"
	"math"
	"strconv"
)

// exactPowers are the powers of ten that a float64 holds exactly.
var exactPowers = [...]float64{1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15}

// ParseNumber reads a whole field as a decimal number, with E or D for its
// exponent, or as inf or infinity. NaN and hexadecimal are not numbers.
func ParseNumber(field []byte) (v float64, ok bool) {
	digits, sign := field, 1.0
	if len(digits) > 0 && (digits[0] == '-' || digits[0] == '+') {
		if digits[0] == '-' {
			sign = -1
		}
		digits = digits[1:]
	}
	// Up to 15 digits and their power of ten are both exact, so one division
	// rounds correctly.
	if len(digits) < len(exactPowers) {
		mantissa := int64(0)
		point := -1
		k := 0
		for ; k < len(digits); k++ {
			if d := digits[k] - '0'; d <= 9 {
				mantissa = 10*mantissa + int64(d)
			} else if digits[k] == '.' && point < 0 {
				point = k
			} else {
				break
			}
		}
		switch {
		case k < len(digits):
		case point < 0:
			return sign * float64(mantissa), k > 0
		default:
			return sign * float64(mantissa) / exactPowers[k-1-point], k > 1
		}
	}
	if bytes.EqualFold(digits, []byte("inf")) || bytes.EqualFold(digits, []byte("infinity")) {
		return sign * math.Inf(1), true
	}
	return parseLong(field)
}

func parseLong(field []byte) (float64, bool) {
	text := append(make([]byte, 0, 32), field...)
	for k, c := range text {
		switch {
		case c == 'D' || c == 'd' || c == 'E':
			text[k] = 'e'
		case c-'0' > 9 && c != '.' && c != '-' && c != '+' && c != 'e':
			return 0, false
		}
	}
	v, err := strconv.ParseFloat(string(text), 64)
	return v, err == nil || errors.Is(err, strconv.ErrRange)
}
