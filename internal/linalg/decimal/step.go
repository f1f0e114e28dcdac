package decimal

import "math"

// Divides reports whether v is a whole multiple of step.
func Divides(step, v float64) bool {
	if math.Abs(step) == 1 {
		return IsWhole(v)
	}
	multiple := math.RoundToEven(v / step)
	return math.Abs(multiple) < MaxWhole && Of(v).PlusProduct(-multiple, step).Float() == 0
}

// Step returns the greatest common divisor of some decimals. It returns 0 if all are 0, or if the
// largest has more than 15 digits when it is written to the last place of any.
func Step(values []float64) float64 {
	largest := 0.0
	for _, v := range values {
		if size := math.Abs(v); size > largest {
			largest = size
		}
	}
	for places := 0; places <= exactPower && largest*math.Pow10(places) < 1e15; places++ {
		power := math.Pow10(places)
		isExact := func(v, whole float64) bool { return whole/power == v }
		if divisor, found := commonDivisor(values, power, isExact); found {
			return divisor / power
		}
	}
	return 0
}

// NearStep returns a number of which all the values are whole multiples but for a relative
// tolerance, or 0. It tries short decimals, and then small fractions of the least value.
// What rests on it must allow for the differences.
func NearStep(values []float64, tolerance float64) float64 {
	const mostPlaces, mostParts, mostMultiple = 6, 12, 1e12
	least, largest := math.Inf(1), 0.0
	for _, v := range values {
		size := math.Abs(v)
		if size > largest {
			largest = size
		}
		if size > 0 && size < least {
			least = size
		}
	}
	if largest == 0 {
		return 0
	}
	tryFactor := func(factor float64) (float64, bool) {
		isNear := func(v, whole float64) bool { return math.Abs(v*factor-whole) <= tolerance*math.Abs(whole) }
		return commonDivisor(values, factor, isNear)
	}
	for places := 0; places <= mostPlaces && largest*math.Pow10(places) < mostMultiple; places++ {
		if divisor, found := tryFactor(math.Pow10(places)); found {
			return divisor / math.Pow10(places)
		}
	}
	const mostRatio = 1e5
	for parts := 1.0; parts <= mostParts && largest < mostRatio*least; parts++ {
		if _, found := tryFactor(parts / least); found {
			return least / parts
		}
	}
	return 0
}

// commonDivisor returns that of the values times a factor, each rounded to a whole number, if
// accept takes every rounding.
func commonDivisor(values []float64, factor float64, accept func(v, whole float64) bool) (_ float64, found bool) {
	divisor := int64(0)
	for _, v := range values {
		whole := math.RoundToEven(v * factor)
		if !accept(v, whole) {
			return 0, false
		}
		for rest := int64(math.Abs(whole)); rest != 0 && divisor != 1; {
			divisor, rest = rest, divisor%rest
		}
	}
	return float64(divisor), true
}
