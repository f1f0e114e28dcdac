package lp_test

import (
	"context"
	"fmt"
	"log"

	"gonum.org/v1/gonum/mat"

	"example.com/lpsolve/lp"
)

func Example() {
	var m lp.Model
	m.SetMaximize(true)
	doors, _ := m.AddColumn("doors", 3, 0, 4)
	windows, _ := m.AddColumn("windows", 5, 0, 6)
	hours, err := m.AddRow("hours", -lp.Inf, 18, lp.Term{Column: doors, Value: 3}, lp.Term{Column: windows, Value: 2})
	if err != nil {
		log.Fatal(err)
	}
	r, err := m.Solve(context.Background(), lp.Options{Ranging: true})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(r.Status, r.Objective, r.Values)
	fmt.Println("an hour is worth", r.Duals[hours], "within", r.RHSRanges[hours])
	// Output:
	// optimal 36 [2 6]
	// an hour is worth 1 within {12 24}
}

func ExampleModel_Solve_warm() {
	ctx := context.Background()
	m, err := lp.ReadFile(ctx, "../examples/bakery.mps", lp.ReadOptions{})
	if err != nil {
		log.Fatal(err)
	}
	first, err := m.Solve(ctx, lp.Options{})
	if err != nil {
		log.Fatal(err)
	}
	oven, _ := m.Row("OVEN")
	if err := m.SetRowBounds(oven, -lp.Inf, 41); err != nil {
		log.Fatal(err)
	}
	second, err := m.Solve(ctx, lp.Options{Basis: first.Basis})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.6g, then %.6g after %d iterations\n", first.Objective, second.Objective, second.Iterations)
	// Output: 748, then 760 after 0 iterations
}

func ExampleFromMatrix() {
	a := mat.NewDense(2, 2, []float64{1, 1, 2, 1})
	m, err := lp.FromMatrix([]float64{-1, -2}, a, nil, []float64{40, 60})
	if err != nil {
		log.Fatal(err)
	}
	r, err := m.Solve(context.Background(), lp.Options{Exact: true})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(r.ExactObjective, r.Values, r.Duals)
	// Output: -80/1 [0 40] [-2 0]
}
