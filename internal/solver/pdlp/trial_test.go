package pdlp

import (
	"math"
	"testing"
)

func TestATrialEndsWhenItsRateCannotFinishInTime(t *testing.T) {
	linear := func(k float64) float64 { return math.Exp(-k / 32) }
	cubic := func(k float64) float64 { return 1e5 / (k * k * k) }
	for _, c := range []struct {
		what       string
		errorAt    func(iterations float64) float64
		affordable float64
		least      int // iterations that it goes on for
		most       int
	}{
		{"a linear rate", linear, 1000, 1024, 1024},
		{"a linear rate on a dear model", linear, 200, 128, 128},
		{"a rate that falls", cubic, 1000, 192, 512},
		{"a rate that falls on a cheap model", cubic, 1e6, 1024, 1024},
		{"no progress", func(float64) float64 { return 0.05 }, 1e6, 128, 128},
	} {
		run, iterations := &trial{affordable: c.affordable}, checkEvery
		for iterations < 1024 && run.goesOn(iterations, c.errorAt(float64(iterations))) {
			iterations += checkEvery
		}
		if iterations < c.least || iterations > c.most {
			t.Errorf("%s: it ends after %d iterations", c.what, iterations)
		}
	}
}
