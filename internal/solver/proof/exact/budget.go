package exact

import (
	"cmp"
	"context"
	"errors"

	"example.com/lpsolve/internal/limit/memory"
	"example.com/lpsolve/internal/model"
)

// ErrBudget says that a proof would take more work than it was given.
var ErrBudget = errors.New("the model is too large for exact arithmetic")

// The work of each step, in units of about a nanosecond.
const (
	perNumber                = 1500 // to read as a fraction, and to check at the end
	perPivot, perUpdate      = 1000, 15
	liftPerRow, liftPerEntry = 150, 40
	perProduct               = 100 // besides one for each pair of words
)

// bytesPerNumber is for a fraction and its copies in the factors.
const bytesPerNumber = 200

// budget stops a proof by counted work, so that the clock has no say in a result.
type budget struct {
	ctx  context.Context
	left int64
}

func (b *budget) spend(work int64) { b.left -= work }

// spendProducts counts multiplications of numbers of so many words.
func (b *budget) spendProducts(count, words int) {
	b.spend(int64(count) * int64(perProduct+words*min(words, 100)))
}

// admit counts the work of reading m.
func (b *budget) admit(m *model.Model) error {
	b.spend(int64(perNumber * (m.A.Nonzeros() + 3*(m.Rows()+m.Cols()))))
	return cmp.Or(b.err(), memory.Reserve(b.ctx, memory.Size(bytesPerNumber*(m.A.Nonzeros()+3*(m.Rows()+m.Cols())))))
}

func (b *budget) err() error {
	if b.left < 0 {
		return ErrBudget
	}
	return b.ctx.Err()
}
