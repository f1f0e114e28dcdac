package symmetry

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"example.com/lpsolve/internal/mip/propagation"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/testset"
)

func detect(m *model.Model) *Group {
	g, _ := Detect(m, 1e8, func() bool { return false })
	return g
}

// bins assigns items of different sizes to bins that are all alike.
func bins(t *testing.T, items, count int) *model.Model {
	var rows, binaries []string
	for item := range items {
		rows = append(rows, testset.Repeated(count, fmt.Sprintf(" + x%d_#", item))+" = 1")
		binaries = append(binaries, testset.Repeated(count, fmt.Sprintf(" x%d_#", item)))
	}
	for bin := range count {
		rows = append(rows, testset.Repeated(items, fmt.Sprintf(" + 1# x#_%d", bin))+" <= 35")
	}
	return testset.LP(t, "min; 0 x0_0; st;"+strings.Join(rows, ";")+"; binary;"+strings.Join(binaries, ""))
}

// cycles has a row for each edge of some cycles. Refinement alone tells none of their vertices apart.
func cycles(t *testing.T, upper int, lengths ...int) *model.Model {
	var rows string
	first := 0
	for _, length := range lengths {
		for k := range length {
			rows += fmt.Sprintf("x%d + x%d <= %d;", first+k, first+(k+1)%length, upper)
		}
		first += length
	}
	each := func(text string) string { return testset.Repeated(first, text) }
	return testset.LP(t, "min;"+each(" - x#")+"; st;"+rows+"bounds;"+each(fmt.Sprintf("x# <= %d;", upper))+"general;"+each(" x#"))
}

// imagesOf returns a point under each of the group's permutations.
func imagesOf(g *Group, x []float64) [][]float64 {
	images := make([][]float64, g.permutations)
	for p := range images {
		images[p] = slices.Clone(x)
	}
	for j, list := range g.images {
		for _, im := range list {
			images[im.permutation][j] = x[im.column]
		}
	}
	return images
}

// orbitsOfPoints numbers the feasible points by their orbits. It fails if an image is not feasible and as good.
func orbitsOfPoints(t *testing.T, m *model.Model, g *Group) (orbitOf map[string]int, orbits int) {
	orbitOf = map[string]int{}
	for _, first := range testset.GridPoints(m) {
		if orbitOf[fmt.Sprint(first)] > 0 {
			continue
		}
		orbits++
		for queue := [][]float64{first}; len(queue) > 0; queue = queue[1:] {
			x := queue[0]
			if !testset.Meets(m, x) || m.Objective(x) != m.Objective(first) {
				t.Fatalf("%v is no true image of %v", x, first)
			}
			if orbitOf[fmt.Sprint(x)] == 0 {
				orbitOf[fmt.Sprint(x)] = orbits
				queue = append(queue, imagesOf(g, x)...)
			}
		}
	}
	return orbitOf, orbits
}

func TestDetectionFindsTheWholeGroup(t *testing.T) {
	for name, c := range map[string]struct {
		model  *model.Model
		orbits int
	}{
		"the 5 partitions of 3 items, of which all fit": {bins(t, 3, 4), 5},
		"a hexagon has 5 kinds of independent set":      {cycles(t, 1, 6), 5},
		"and two triangles have 3":                      {cycles(t, 1, 3, 6, 3), 5 * 3},
	} {
		if _, orbits := orbitsOfPoints(t, c.model, detect(c.model)); orbits != c.orbits {
			t.Errorf("%s: %d orbits", name, orbits)
		}
	}
}

func TestAnOrbitopeGetsEveryExchangeOfTwoBins(t *testing.T) {
	if g := detect(bins(t, 3, 9)); g.Generators != 8 || g.permutations != 9*8/2 {
		t.Errorf("%d generators, and %d permutations", g.Generators, g.permutations)
	}
}

func TestAnyDifferenceBreaksASymmetry(t *testing.T) {
	const nearlyOne = 1 + 0x1p-52
	for name, change := range map[string]func(*model.Model){
		"nothing":     func(*model.Model) {},
		"cost":        func(m *model.Model) { m.Cost[0] = nearlyOne },
		"bound":       func(m *model.Model) { m.ColUpper[0] = 2 },
		"kind":        func(m *model.Model) { m.Kinds[0] = 0 },
		"coefficient": func(m *model.Model) { m.A.Value[0] = nearlyOne },
		"limit":       func(m *model.Model) { m.RowLower[0] = nearlyOne },
		"allowance":   func(m *model.Model) { m.RowAllowance = []float64{1e-15} },
		"other cost":  func(m *model.Model) { m.Cost[2] = 2 },
	} {
		m := testset.LP(t, "min; a + b + x + y; st; a + x >= 1; b + y >= 1; binary; a b")
		change(m)
		if isSymmetric := detect(m) != nil; isSymmetric != (name == "nothing") {
			t.Errorf("after a change of %s, symmetric is %v", name, isSymmetric)
		}
	}
}

func TestDetectionKeepsToItsWork(t *testing.T) {
	m := bins(t, 5, 300)
	_, whole := Detect(m, 1e9, func() bool { return false })
	if _, work := Detect(m, 0, func() bool { return false }); 10*work > whole {
		t.Errorf("with no budget it takes %d of %d", work, whole)
	}
}

// leavesBelow branches at random, and returns the points that propagation and the fixer leave.
func leavesBelow(r *rand.Rand, f *Fixer, branched []int) (leaves [][]float64) {
	d := f.domain
	free := slices.DeleteFunc(r.Perm(len(d.Integer)), d.Fixed)
	if len(free) == 0 {
		x := make([]float64, len(d.Integer))
		for j := range x {
			x[j] = d.Upper(j)
		}
		return [][]float64{x}
	}
	j := free[0]
	down := propagation.AtMost(j, d.Lower(j)+float64(r.IntN(int(d.Upper(j)-d.Lower(j)))))
	branched = append(branched, j)
	for _, l := range [2]propagation.Literal{down, down.Not()} {
		if d.Branch(l) {
			f.Fix(nil, branched)
		}
		if d.Propagate() {
			leaves = append(leaves, leavesBelow(r, f, branched)...)
		}
		d.Backtrack(len(branched) - 1)
	}
	return leaves
}

func TestEveryTreeKeepsAPointOfEachOrbitAndFewOthers(t *testing.T) {
	for k, m := range []*model.Model{bins(t, 4, 3), bins(t, 3, 4), cycles(t, 1, 3, 4, 3), cycles(t, 2, 6), cycles(t, 3, 3, 3)} {
		g := detect(m)
		orbitOf, orbits := orbitsOfPoints(t, m, g)
		for seed := range uint64(200) {
			leaves := leavesBelow(rand.New(rand.NewPCG(seed, 1)), NewFixer(g, propagation.New(m)), nil)
			kept := map[int]bool{}
			for _, x := range leaves {
				kept[orbitOf[fmt.Sprint(x)]] = true
			}
			if len(kept) != orbits || kept[0] || 2*len(leaves) > len(orbitOf) {
				t.Fatalf("model %d, seed %d: %d of %d points, from %d of %d orbits", k, seed, len(leaves), len(orbitOf), len(kept), orbits)
			}
		}
	}
}
