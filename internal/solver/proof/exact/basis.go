package exact

import (
	"math/big"
	"slices"

	"example.com/lpsolve/internal/model"
)

// tableau is a basis of S[A −I]v = 0, where S makes each row whole numbers.
type tableau struct {
	work *budget
	*model.Rational
	n, m     int
	rowScale []*big.Int
	columns  [][]entry // by variable
	places   []model.Place
	head     []int
	// rest is the value of each variable while it is AtZero.
	rest []*big.Rat
	// B and its transpose
	forward, backward system
}

// widen makes multiple the least common multiple of itself and v's denominator.
func widen(multiple *big.Int, v *big.Rat) {
	if !v.IsInt() {
		common := new(big.Int).GCD(nil, nil, multiple, v.Denom())
		multiple.Mul(multiple, common.Quo(v.Denom(), common))
	}
}

// whole returns v times a multiple of its denominator.
func whole(v *big.Rat, multiple *big.Int) *big.Int {
	w := new(big.Int).Quo(multiple, v.Denom())
	return w.Mul(w, v.Num())
}

// overOne returns a vector of rationals over their common denominator.
func overOne(v []*big.Rat) model.Fractions {
	f := model.Fractions{Num: make([]*big.Int, len(v)), Den: big.NewInt(1)}
	for _, x := range v {
		widen(f.Den, x)
	}
	for k, x := range v {
		f.Num[k] = whole(x, f.Den)
	}
	return f
}

func newTableau(work *budget, r *model.Rational, b *model.Basis) *tableau {
	a := r.Model.A
	t := &tableau{
		work:     work,
		Rational: r,
		n:        a.Cols,
		m:        a.Rows,
		columns:  make([][]entry, a.Cols+a.Rows),
		places:   slices.Concat(b.Cols, b.Rows),
	}
	t.rest = slices.Repeat([]*big.Rat{new(big.Rat)}, len(t.places))
	for range t.m {
		t.rowScale = append(t.rowScale, big.NewInt(1))
	}
	for p, v := range r.Entries {
		widen(t.rowScale[a.Index[p]], v)
	}
	for j := range t.n {
		for p := a.Start[j]; p < a.Start[j+1]; p++ {
			t.columns[j] = append(t.columns[j], entry{a.Index[p], whole(r.Entries[p], t.rowScale[a.Index[p]])})
		}
	}
	for i, s := range t.rowScale {
		t.columns[t.n+i] = []entry{{int32(i), new(big.Int).Neg(s)}}
	}
	for k, place := range t.places {
		if place == model.Basic {
			t.head = append(t.head, k)
		} else if place != model.AtZero || t.Lower[k] != nil && t.Lower[k].Sign() >= 0 ||
			t.Upper[k] != nil && t.Upper[k].Sign() <= 0 {
			t.moveToBound(k, place == model.AtUpper)
		}
	}
	return t
}

// moveToBound makes k nonbasic, at its upper bound if it has two and high is set.
func (t *tableau) moveToBound(k int, high bool) {
	switch {
	case t.Upper[k] != nil && (high || t.Lower[k] == nil):
		t.places[k] = model.AtUpper
	case t.Lower[k] != nil:
		t.places[k] = model.AtLower
	default:
		t.places[k] = model.AtZero
	}
}

func (t *tableau) exchange(slot, entering int, high bool) {
	t.moveToBound(t.head[slot], high)
	t.head[slot], t.places[entering] = entering, model.Basic
}

// factorize factorizes the basis as far as its columns are independent.
func (t *tableau) factorize() factors {
	columns := make([][]entry, t.m)
	rows := make([][]entry, t.m)
	residues := make([][]term, t.m)
	var scratch big.Int
	for slot, k := range t.head {
		columns[slot] = t.columns[k]
		for _, e := range t.columns[k] {
			rows[e.index] = append(rows[e.index], entry{int32(slot), e.value})
			if v := residue(e.value, &scratch); v != 0 {
				residues[slot] = append(residues[slot], term{e.index, v})
			}
		}
	}
	f := factorize(t.work, residues)
	t.forward, t.backward = system{columns, f.solve}, system{rows, f.solveT}
	return f
}

// refactor factorizes the basis. Columns that are dependent, which rounding may
// have hidden, give way to the activities of the rows that got no pivot.
func (t *tableau) refactor() error {
	for range 2 {
		f := t.factorize()
		if len(f) == t.m || t.work.err() != nil {
			return t.work.err()
		}
		t.repair(f)
	}
	return errSingular
}

func (t *tableau) repair(f factors) {
	rowDone, slotDone := make([]bool, t.m), make([]bool, t.m)
	for _, p := range f {
		rowDone[p.row], slotDone[p.slot] = true, true
	}
	i := 0
	for slot, done := range slotDone {
		if !done {
			i += slices.Index(rowDone[i:], false)
			t.exchange(slot, t.n+i, false)
			i++
		}
	}
}

// point returns the value of every variable.
func (t *tableau) point() (model.Fractions, error) {
	resting := make([]*big.Rat, len(t.places))
	for k, place := range t.places {
		resting[k] = [...]*big.Rat{
			model.AtLower: t.Lower[k],
			model.AtUpper: t.Upper[k],
			model.AtZero:  t.rest[k],
			model.Basic:   new(big.Rat),
		}[place]
	}
	return t.completed(overOne(resting))
}

// edge returns the change in every variable as k moves by sign.
func (t *tableau) edge(k, sign int) (model.Fractions, error) {
	move := model.Fractions{Num: zeros(len(t.places)), Den: big.NewInt(1)}
	move.Num[k].SetInt64(int64(sign))
	return t.completed(move)
}

// completed fills in the basic variables of v, which it uses up.
func (t *tableau) completed(v model.Fractions) (model.Fractions, error) {
	rhs, scratch := zeros(t.m), new(big.Int)
	for k, column := range t.columns {
		for _, e := range column {
			rhs[e.index].Sub(rhs[e.index], scratch.Mul(e.value, v.Num[k]))
		}
	}
	basic, err := t.forward.solve(t.work, rhs)
	if err != nil {
		return v, err
	}
	t.spendPass(basic)
	for _, num := range append(v.Num, v.Den) {
		num.Mul(num, basic.Den)
	}
	for slot, k := range t.head {
		v.Num[k] = basic.Num[slot]
	}
	return v, nil
}

// spendPass counts a pass over the model with numbers as long as those of v, and
// the ratio test or the search that follows it.
func (t *tableau) spendPass(v model.Fractions) {
	words := len(v.Den.Bits())
	t.work.spend(int64(len(t.Entries) * (liftPerEntry + words)))
	t.work.spendProducts(10*len(t.places), words)
}

// reducedCosts returns that of every variable. Those of the activities are y.
func (t *tableau) reducedCosts(cost model.Fractions) (model.Fractions, error) {
	rhs := make([]*big.Int, t.m)
	for slot, k := range t.head {
		rhs[slot] = cost.Num[k]
	}
	y, err := t.backward.solve(t.work, rhs)
	if err != nil {
		return y, err
	}
	t.spendPass(y)
	d := model.Fractions{Num: zeros(len(t.places)), Den: new(big.Int).Mul(cost.Den, y.Den)}
	scratch := new(big.Int)
	for k, dk := range d.Num {
		if t.places[k] == model.Basic {
			continue
		}
		dk.Mul(cost.Num[k], y.Den)
		for _, e := range t.columns[k] {
			dk.Sub(dk, scratch.Mul(e.value, y.Num[e.index]))
		}
	}
	return d, nil
}

// room returns the distance of v[k] from its bound in the direction of sign, times
// v's denominator. It is negative past the bound, and nil if there is none.
func (t *tableau) room(v model.Fractions, k, sign int) *big.Rat {
	bound := t.Lower[k]
	if sign > 0 {
		bound = t.Upper[k]
	}
	if bound == nil {
		return nil
	}
	room := new(big.Rat).SetInt(v.Den)
	room.Sub(room.Mul(room, bound), new(big.Rat).SetInt(v.Num[k]))
	if sign < 0 {
		room.Neg(room)
	}
	return room
}

// canMove reports whether k is nonbasic and free to leave in the direction of sign.
func (t *tableau) canMove(k, sign int) bool {
	fixed := t.Lower[k] != nil && t.Upper[k] != nil && t.Lower[k].Cmp(t.Upper[k]) == 0
	return !fixed && sign != 0 &&
		(t.places[k] == model.AtZero || t.places[k] == model.AtLower && sign > 0 || t.places[k] == model.AtUpper && sign < 0)
}
