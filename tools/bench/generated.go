package main

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"path/filepath"

	"example.com/lpsolve/internal/experiment/generate"
	"example.com/lpsolve/internal/format"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/testset"
)

// generatedSet is the name of the integer models that are made on the spot.
const generatedSet = "generated"

// writeGenerated writes each integer family in three sizes. Their optima are not known.
func writeGenerated(dir string, seed uint64) (problems []testset.Problem, err error) {
	for _, family := range generate.IntegerFamilies {
		for size := 1; size <= 3; size++ {
			name := fmt.Sprint(family.Name, size)
			p := testset.Problem{Name: name, Path: filepath.Join(dir, name+".mps"), Status: model.Optimal, Objective: math.NaN()}
			m := family.New(rand.New(rand.NewPCG(seed, uint64(size))), size)
			if _, err := format.WriteFile(context.Background(), p.Path, m, format.Free); err != nil {
				return nil, err
			}
			problems = append(problems, p)
		}
	}
	return problems, nil
}
