package solver

import (
	"context"
	"sync/atomic"

	"example.com/lpsolve/internal/limit/threads"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver/method"
	"example.com/lpsolve/internal/solver/presolve"
	"example.com/lpsolve/internal/solver/simplex"
)

const (
	// A block has at least leastBlock nonzeros, and the model's over mostBlocks, since each costs a race.
	leastBlock, mostBlocks = 2000, 64
	// With more than mostBlockShare of the nonzeros in one block, the others would leave threads idle.
	mostBlockShare = 0.6
)

// solveInBlocks races each independent block of a presolved LP by itself, and joins their bases. It
// returns nil if there are no such blocks, or if one has no optimum.
func solveInBlocks(ctx context.Context, m *model.Model, reduction *presolve.Reduction, opt Options) *attempt {
	// A count or a trace of the iterations needs them to be in one sequence.
	if reduction == nil || opt.IterationLimit != nil || opt.Trace != nil {
		return nil
	}
	whole := reduction.Model
	blocks := presolve.Blocks(whole, max(leastBlock, whole.A.Nonzeros()/mostBlocks), mostBlockShare)
	if blocks == nil {
		return nil
	}
	solved := raceEach(ctx, blocks, opt)
	if solved == nil {
		return nil
	}
	a := newAttempt(ctx, m, solved[0].method, opt)
	start := opt.Options
	start.Basis = model.SlackBasis(whole)
	for k, block := range blocks {
		block.Place(solved[k].basis, start.Basis)
		a.mon.Merge(solved[k].phases)
		a.mon.Spend(solved[k].work)
	}
	f := newForm(m, reduction, Method{}, opt) // with the rows and columns that the basis has
	a.runOn(f, simplex.Finish, start)
	a.finishWithoutPresolve()
	return a
}

// solvedBlock is what is kept of a block's race.
type solvedBlock struct {
	method Method
	basis  *model.Basis
	phases []method.Phase
	work   int64
}

// raceEach solves the blocks side by side. It returns nil unless each has an optimal basis.
func raceEach(ctx context.Context, blocks []*presolve.Block, opt Options) []solvedBlock {
	ctx, giveUp := context.WithCancel(ctx)
	defer giveUp()
	workers := min(max(opt.Threads, 1), len(blocks))
	opt.Threads /= workers
	opt.AnyOptimum, opt.NeedBasis = false, false
	solved := make([]solvedBlock, len(blocks))
	var taken atomic.Int64
	group := threads.Group{OnPanic: giveUp}
	for range workers {
		group.Go(func() {
			for k := int(taken.Add(1)) - 1; k < len(blocks) && ctx.Err() == nil; k = int(taken.Add(1)) - 1 {
				reduction, _ := reduce(ctx, blocks[k].Model, nil)
				a := runRace(ctx, blocks[k].Model, reduction, opt)
				if best := a.screen.Best; best != nil && best.Status == model.Optimal && best.Basis != nil {
					solved[k] = solvedBlock{a.method, best.Basis, a.mon.Phases(), a.mon.Spent()}
				} else {
					giveUp()
				}
			}
		})
	}
	group.Wait()
	if ctx.Err() != nil {
		return nil
	}
	return solved
}
