package main

import (
	"fmt"
	"math"
	"testing"
	"time"

	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/testset"
)

func TestOnlyTheRightOptimumCounts(t *testing.T) {
	p := testset.Problem{Objective: -464.7531429}
	for output, want := range map[string]measurement{
		"Optimal objective -464.7531429 - 5 iterations":          {solved: true, iterations: 5},
		"Optimal objective -464.7 - 5 iterations":                {iterations: 5},
		"PrimalInfeasible objective -464.7531429 - 5 iterations": {},
	} {
		if got := clp("clp").judge(output, &p, 1e-6); got != want {
			t.Errorf("%q: got %+v", output, got)
		}
	}
}

func TestAnInfeasibleProblemCountsOnlyWithThatVerdict(t *testing.T) {
	p := testset.Problem{Status: model.Infeasible}
	for output, want := range map[string]bool{
		"PrimalInfeasible objective 1.5 - 1 iterations":        true,
		"SCIP Status        : problem is solved [infeasible]":  true,
		"  Status            Infeasible":                       true,
		"Optimal objective 0 - 5 iterations":                   false,
		"Status      limit\nReason      no node is infeasible": false,
	} {
		if got := clp("clp").judge(output, &p, 1e-6); got.solved != want {
			t.Errorf("%q: got %+v", output, got)
		}
	}
}

func TestShiftedMean(t *testing.T) {
	got := shiftedMean([]measurement{{time: 0}, {time: 990 * time.Millisecond}})
	if math.Abs(got-0.09) > 1e-12 {
		t.Errorf("got %g, want √(0.01·1) − 0.01", got)
	}
}

func TestProfileCountsOnlySolvedRuns(t *testing.T) {
	ours := []measurement{{solved: true, time: 1}, {solved: true, time: 6}, {time: 60}, {time: 60}}
	theirs := []measurement{{solved: true, time: 2}, {solved: true, time: 2}, {solved: true, time: 30}, {time: 60}}
	got := profile(ours, fastest([][]measurement{ours, theirs}))
	if want := "[{1 0} {1 0} {1 25} {3 25} {3 50} {100 50}]"; fmt.Sprint(got) != want {
		t.Errorf("got %v, want %s", got, want)
	}
}

func TestRatioLeavesOutMisses(t *testing.T) {
	ours := []measurement{{solved: true, time: time.Second}, {solved: true, time: time.Second}, {time: time.Minute}}
	theirs := []measurement{{solved: true, time: 2 * time.Second}, {time: time.Minute}, {solved: true, time: time.Second}}
	if got := ratioWhereSolved(ours, theirs); math.Abs(got-0.5) > 1e-12 {
		t.Errorf("got %g, want 0.5", got)
	}
}
