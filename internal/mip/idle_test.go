package mip

import (
	"fmt"
	"sync"
	"testing"

	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/testset"
)

// teamRecord keeps the workers that have solved a node.
type teamRecord struct {
	rootSteps
	lock    sync.Mutex
	workers map[*worker]bool
}

func (r *teamRecord) afterNode(w *worker, _ *node) {
	r.lock.Lock()
	defer r.lock.Unlock()
	r.workers[w] = true
}

// BenchmarkIdle gives the share of the workers' counted time in which they have nothing to do, below the root
// and over the whole search. Presolve and the root count as the work of one worker.
func BenchmarkIdle(b *testing.B) {
	for _, name := range []string{"misc07", "stein45", "rout", "qiu", "pk1", "mas76"} {
		for _, team := range []int{8, 32} {
			b.Run(fmt.Sprint(name, "/", team), func(b *testing.B) {
				m := testset.Named(b, "mip", name)
				for b.Loop() {
					reportIdleShares(b, m, team)
				}
			})
		}
	}
}

func reportIdleShares(b *testing.B, m *model.Model, team int) {
	j := newJob(m, withThreads(team))
	record := &teamRecord{rootSteps: func(string, *model.Model, float64) {}, workers: map[*worker]bool{}}
	j.observer = record
	r := j.solve(b.Context())
	var busy, belowRoot float64
	for w := range record.workers {
		if w.team > 1 {
			busy += float64(w.work() - w.idleWork)
		}
		if w.team > 1 && w.number == 0 {
			belowRoot += float64(w.work())
		}
	}
	atRoot := float64(j.monitor.Done())
	b.ReportMetric(100*(1-busy/belowRoot/float64(team)), "%idle-in-tree")
	b.ReportMetric(100*(1-(busy+atRoot)/(belowRoot+atRoot)/float64(team)), "%idle")
	b.ReportMetric(float64(r.Standing.Nodes), "nodes")
	b.ReportMetric((belowRoot+atRoot)/1e6, "Mwork-to-end")
}
