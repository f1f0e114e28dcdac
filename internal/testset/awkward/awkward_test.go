package awkward

import (
	"math/big"
	"testing"
)

func numbersOf(t *testing.T, texts ...string) (all []*big.Rat) {
	for _, text := range texts {
		v, ok := new(big.Rat).SetString(text)
		if !ok {
			t.Fatal(text)
		}
		all = append(all, v)
	}
	return all
}

func TestOracleOnModelsSolvedByHand(t *testing.T) {
	binary := func(cost int) Column {
		return Column{Cost: whole(cost), Lower: whole(0), Upper: whole(1), Integer: true}
	}
	for name, c := range map[string]struct {
		model  Model
		status Status
		want   string
	}{
		"cents that just add up": {Model{Columns: []Column{binary(-11), binary(-3), binary(10)},
			Rows: []Row{{Coefficients: numbersOf(t, "6906278.34", "0.16", "0.1"), Lower: numbersOf(t, "6906278.5")[0]}}}, Optimal, "-14"},
		"a free column": {Model{Columns: []Column{binary(1), {Cost: whole(1)}},
			Rows: []Row{{Coefficients: numbersOf(t, "4", "3"), Lower: whole(2)}}}, Optimal, "1/3"},
		"no whole point": {Model{Columns: []Column{binary(1), binary(1)},
			Rows: []Row{{numbersOf(t, "2", "2"), whole(1), whole(1)}}}, Infeasible, ""},
		"a ray": {Model{Columns: []Column{binary(1), {Cost: whole(-1), Lower: whole(0)}}}, Unbounded, ""},
		"a set": {Model{Columns: []Column{binary(-2), binary(-1), binary(-3)}, Sets: []Set{{2, []int{0, 1, 2}}}}, Optimal, "-4"},
		"a semicontinuous column": {Model{Columns: []Column{{Cost: whole(1), Lower: whole(3), Upper: whole(5), Semicontinuous: true}},
			Rows: []Row{{Coefficients: numbersOf(t, "1"), Lower: whole(1)}}}, Optimal, "3"},
	} {
		c.model.Constant = whole(0)
		if got := c.model.Solve(); got.Status != c.status || got.Status == Optimal && got.Objective.RatString() != c.want {
			t.Errorf("%s: %s at %v", name, got.Status, got.Objective)
		}
	}
}

func TestMeetsSeesACent(t *testing.T) {
	m := Model{
		Columns: []Column{{Integer: true}},
		Rows:    []Row{{Coefficients: numbersOf(t, "1e12"), Upper: numbersOf(t, "1999999999999.99")[0]}},
	}
	if !m.Meets([]float64{1}) || m.Meets([]float64{2}) || m.Meets([]float64{0.5}) {
		t.Error("only 1 meets the row")
	}
}
