package decimal

import (
	"math"
	"strconv"
	"strings"
)

// ComputedDigits or more mark the result of floating-point arithmetic.
const ComputedDigits = 15

// cutDigits or more may have been cut short by whoever wrote the number.
const cutDigits = 8

// HasPlaces reports whether v has at most so many digits after the point.
func HasPlaces(v float64, places int) bool {
	if v == math.Trunc(v) {
		return true
	}
	if power := math.Pow10(places); math.Abs(v)*power < MaxWhole/4 {
		return math.RoundToEven(v*power)/power == v
	}
	_, own := Digits(v)
	return own <= places
}

// IsCents reports whether v is a whole number of hundredths. No digit of such a number is rounding.
func IsCents(v float64) bool { return HasPlaces(v, 2) }

// LooksComputed reports whether v has ComputedDigits or more.
func LooksComputed(v float64) bool {
	if _, digits := shortTail(v); digits != 0 {
		return false
	}
	_, digits := longTail(v)
	return float64(digits) >= math.Pow10(ComputedDigits-1)
}

// LooksCut reports whether significant digits look cut short, as those of 0.33333333 do. A short
// number with a late digit changed, such as 1.0000000001, does not.
func LooksCut(digits string) bool {
	return len(digits) >= cutDigits && !strings.Contains(digits, "00000") && !strings.Contains(digits, "99999")
}

// Digits returns the significant digits of a finite v, and how many places follow the point.
func Digits(v float64) (digits string, places int) {
	mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(math.Abs(v), 'e', -1, 64), "e")
	power, _ := strconv.Atoi(exponent)
	digits = strings.Replace(mantissa, ".", "", 1)
	return digits, len(digits) - 1 - power
}
