package sparse

import (
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"
)

func toDense(a *Matrix) *mat.Dense {
	d := mat.NewDense(a.Rows, a.Cols, nil)
	for j := range a.Cols {
		index, value := a.Col(j)
		for k, i := range index {
			d.Set(int(i), j, value[k])
		}
	}
	return d
}

func TestOperationsAgreeWithDenseOnes(t *testing.T) {
	a := FromDense([][]float64{{1, 0, 2}, {0, 0, 3}}, 3)
	for name, c := range map[string]struct {
		got  *Matrix
		want []float64
	}{
		"Transpose": {a.Transpose(), []float64{1, 0, 0, 0, 2, 3}},
		"Scaled":    {a.Scaled(2, []float64{1, 10}, []float64{1, 1, -1}), []float64{2, 0, -4, 0, 0, -60}},
		"Select":    {a.Select([]int32{1, 0}, []int32{2, 0}), []float64{3, 0, 2, 1}},
		"Stack":     {Stack(a, a.Select([]int32{1}, Span(3))), []float64{1, 0, 2, 0, 0, 3, 0, 0, 3}},
		"Symmetric": {Symmetric(2, map[[2]int]float64{{1, 0}: 4, {1, 1}: 5}), []float64{0, 4, 4, 5}},
	} {
		if got := toDense(c.got).RawMatrix().Data; !slices.Equal(got, c.want) {
			t.Errorf("%s: %v, want %v", name, got, c.want)
		}
	}
	x, y := []float64{1, 1, 1}, []float64{1, 1}
	a.AddMul(y, 2, x)
	a.AddMulT(x, -1, y)
	if !slices.Equal(y, []float64{7, 7}) || !slices.Equal(x, []float64{-6, 1, -34}) {
		t.Errorf("the products are %v and %v", y, x)
	}
}

func TestAVectorListsEachEntryOnce(t *testing.T) {
	v := NewVector(100)
	for _, x := range []float64{1, -1, 2} {
		v.Add(7, x)
	}
	if !slices.Equal(v.Index, []int32{7}) || v.Value[7] != 2 {
		t.Errorf("%v holds %g", v.Index, v.Value[7])
	}
	v.Clear()
	if len(v.Index) != 0 || v.Value[7] != 0 {
		t.Error("it is not clear")
	}
}

func TestUnitColumnsShareAMatrixOnceAndLeaveItAlone(t *testing.T) {
	all := []int32{0, 1}
	a := FromDense([][]float64{{1, 2}, {0, 3}}, 2).Select(all, all)
	scaled := a.Scaled(2, []float64{1, 1}, []float64{1, 1})
	first, second := scaled.WithUnitColumns([]int32{1}, -1), a.WithUnitColumns(all, 5)
	pushed := *a
	pushed.Push(0, 7)
	if &first.Index[0] != &a.Index[0] || &first.Value[0] != &scaled.Value[0] {
		t.Error("the first matrix with unit columns is a copy")
	}
	for name, c := range map[string]struct {
		got  *Matrix
		want []float64
	}{
		"original": {a, []float64{1, 2, 0, 3}},
		"scaled":   {scaled, []float64{2, 4, 0, 6}},
		"first":    {first, []float64{2, 4, 0, 0, 6, -1}},
		"second":   {second, []float64{1, 2, 5, 0, 0, 3, 0, 5}},
	} {
		if got := toDense(c.got).RawMatrix().Data; !slices.Equal(got, c.want) {
			t.Errorf("%s is %v, want %v", name, got, c.want)
		}
	}
}
