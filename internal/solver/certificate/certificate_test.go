package certificate

import (
	"testing"

	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver/method"
	"example.com/lpsolve/internal/testset"
)

func TestFindsACertificateJustWhenThereIsOne(t *testing.T) {
	for seed := range 600 {
		k, proved := testset.Known(seed, 15, testset.Verdicts[seed%3], seed%2 == 0), false
		s, _ := testset.Alone(
			t,
			k.Model,
			func(m *model.Model, opt method.Options, mon *method.Monitor) (_ *model.Solution, err error) {
				proved, err = Find(m, opt, mon)
				return nil, err
			},
			method.Options{},
		)
		if proved != (k.Status != model.Optimal) || proved && s.Status != k.Status {
			t.Errorf("seed %d: %+v for a model that is %s", seed, s, k.Status)
		}
	}
}
