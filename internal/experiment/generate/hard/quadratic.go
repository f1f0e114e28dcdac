package hard

import (
	"math/big"

	"example.com/lpsolve/internal/experiment/generate"
	"example.com/lpsolve/internal/model"
)

// portfolio spends a large budget under a covariance of low rank. Equal holdings have
// the same exposure e to the first factor as any others, and none to the rest, so the
// least of ½xᵀQx is ½(e·budget)².
func (d dice) portfolio() generate.Known {
	var s sketch
	assets := 5 + d.IntN(12)
	exposure := float64(d.IntN(3))
	budget := shifted(1, 4+d.IntN(6))
	q, all := map[[2]int]float64{}, map[int]float64{}
	factors := [][]float64{model.Fill(assets, exposure)}
	for range 1 + d.IntN(3) {
		loads := make([]float64, assets)
		for j := 1; j < assets; j++ {
			loads[j] = d.between(-30, 30)
			loads[0] -= loads[j]
		}
		factors = append(factors, loads)
	}
	for j := range assets {
		all[s.column(0, 0, inf)] = 1
		for k := range j + 1 {
			sum := 0.0
			for _, loads := range factors {
				sum += loads[j] * loads[k]
			}
			q[[2]int{j, k}] = shifted(sum, -4)
		}
	}
	s.row(budget, budget, all)
	risk := model.Decimal(shifted(exposure*budget, -2))
	return s.solved(q, risk.Mul(risk, risk).Quo(risk, big.NewRat(2, 1)))
}

// control steers x' = rate·x + u with |u| ≤ 1, at the cost Σx² + u². It starts too far
// out to come back, so each u is −1.
func (d dice) control() generate.Known {
	var s sketch
	rate, start := shifted(d.between(13, 20), -1), d.between(5, 20)
	q := map[[2]int]float64{}
	value := model.Decimal(start)
	total := new(big.Rat)
	state := s.column(0, start, start)
	for range 15 + d.IntN(30) {
		next, u := s.column(0, -inf, inf), s.column(0, -1, 1)
		s.row(0, 0, map[int]float64{next: 1, state: -rate, u: -1})
		state = next
		q[[2]int{next, next}] = 2
		q[[2]int{u, u}] = 2
		value.Mul(value, model.Decimal(rate)).Sub(value, big.NewRat(1, 1))
		total.Add(total, new(big.Rat).Mul(value, value)).Add(total, big.NewRat(1, 1))
	}
	return s.solved(q, total)
}
