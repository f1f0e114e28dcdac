package model

import (
	"math"
	"math/big"
	"strconv"
)

// Part is one of the arrays of numbers in a Model.
type Part uint8

// The parts. Entry is A's values, and Offset has only the index 0.
const (
	Offset Part = iota
	Cost
	Entry
	RowLower
	RowUpper
	ColLower
	ColUpper
)

// Site names one number of a model.
type Site struct {
	Part  Part
	Index int
}

// Decimals holds the exact value of those numbers of a model that are not the
// shortest decimal for their float. Most files have none.
type Decimals map[Site]*big.Rat

// Set records the exact value of a number, or with nil that it is the usual one.
func (d Decimals) Set(part Part, index int, exact *big.Rat) {
	if exact == nil {
		delete(d, Site{part, index})
	} else {
		d[Site{part, index}] = exact
	}
}

// Exact returns the number at a site, whose float is v, or nil if it is infinite.
func (d Decimals) Exact(part Part, index int, v float64) *big.Rat {
	if exact := d[Site{part, index}]; exact != nil && !math.IsInf(v, 0) {
		return exact
	}
	return Decimal(v)
}

// Decimal returns the shortest decimal that reads as v, or nil if v is infinite.
func Decimal(v float64) *big.Rat {
	if v == math.Trunc(v) && math.Abs(v) < 1e15 {
		return new(big.Rat).SetInt64(int64(v))
	}
	exact, _ := new(big.Rat).SetString(strconv.FormatFloat(v, 'e', -1, 64))
	return exact
}
