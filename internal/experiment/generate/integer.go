package generate

import (
	"math"
	"math/rand/v2"

	"example.com/lpsolve/internal/linalg/sparse"
	"example.com/lpsolve/internal/model"
)

// IntegerFamily makes integer models of one kind. A size from 1 to 3 takes a solver from a
// moment to some seconds.
type IntegerFamily struct {
	Name string
	New  func(r *rand.Rand, size int) *model.Model
}

// IntegerFamilies are two each of scheduling, routing, packing and production.
var IntegerFamilies = []IntegerFamily{
	{"jobshop", jobShop}, {"tardiness", tardiness}, {"tour", tour}, {"network", network},
	{"bins", bins}, {"auction", auction}, {"commitment", commitment}, {"lots", lots},
}

// sketch gathers a minimization with nonnegative columns.
type sketch struct {
	model.Model
	rows []model.Constraint
}

// sum is a coefficient for each of some columns.
type sum map[int32]float64

func (b *sketch) column(cost, upper float64, kind model.Kind) int32 {
	b.Cost = append(b.Cost, cost)
	b.ColLower = append(b.ColLower, 0)
	b.ColUpper = append(b.ColUpper, upper)
	b.Kinds = append(b.Kinds, kind)
	return int32(len(b.Cost) - 1)
}

func (b *sketch) binary(cost float64) int32 { return b.column(cost, 1, model.Integer) }
func (b *sketch) amount(cost float64) int32 { return b.column(cost, model.Inf, model.Continuous) }

func (b *sketch) row(lower float64, terms sum, upper float64) {
	row := model.Constraint{Lower: lower, Upper: upper}
	for j, a := range terms {
		row.Index, row.Value = append(row.Index, j), append(row.Value, a)
	}
	b.rows = append(b.rows, row)
}

func (b *sketch) atMost(terms sum, limit float64)  { b.row(-model.Inf, terms, limit) }
func (b *sketch) atLeast(terms sum, limit float64) { b.row(limit, terms, model.Inf) }

func (b *sketch) finish() *model.Model {
	b.A = &sparse.Matrix{Cols: len(b.Cost), Start: make([]int32, len(b.Cost)+1)}
	return Named(b.WithRows(b.rows))
}

func sums(n int) []sum {
	all := make([]sum, n)
	for k := range all {
		all[k] = sum{}
	}
	return all
}

func between(r *rand.Rand, least, most int) float64 { return float64(least + r.IntN(most-least+1)) }

// jobShop orders each pair of tasks on a machine with a binary and two big-M rows.
func jobShop(r *rand.Rand, size int) *model.Model {
	type task struct {
		start  int32
		length float64
	}
	const machines = 5
	b := &sketch{}
	jobs := 5 + size
	queues := make([][]task, machines)
	span, horizon := b.amount(1), float64(20*jobs*machines)
	for range jobs {
		last := task{start: -1}
		for _, machine := range r.Perm(machines) {
			t := task{b.amount(0), between(r, 1, 20)}
			if last.start >= 0 {
				b.atLeast(sum{t.start: 1, last.start: -1}, last.length)
			}
			for _, other := range queues[machine] {
				first := b.binary(0)
				b.atLeast(sum{other.start: 1, t.start: -1, first: -horizon}, t.length-horizon)
				b.atLeast(sum{t.start: 1, other.start: -1, first: horizon}, other.length)
			}
			queues[machine], last = append(queues[machine], t), t
		}
		b.atLeast(sum{span: 1, last.start: -1}, last.length)
	}
	return b.finish()
}

// tardiness has a binary for each job and time at which it may start on one of two machines.
func tardiness(r *rand.Rand, size int) *model.Model {
	b, jobs := &sketch{}, 12+8*size
	busy := sums(4 * jobs)
	for range jobs {
		length := 1 + r.IntN(9)
		release := r.IntN(jobs)
		weight := between(r, 1, 9)
		due, once := release+length+r.IntN(jobs), sum{}
		for start := release; start+length <= len(busy); start++ {
			j := b.binary(weight * float64(max(start+length-due, 0)))
			once[j] = 1
			for _, period := range busy[start : start+length] {
				period[j] = 1
			}
		}
		b.row(1, once, 1)
	}
	for _, period := range busy {
		b.atMost(period, 2)
	}
	return b.finish()
}

func distances(r *rand.Rand, n int) func(a, b int) float64 {
	x, y := draw(n, r.Float64), draw(n, r.Float64)
	return func(a, b int) float64 { return math.Ceil(100 * math.Hypot(x[a]-x[b], y[a]-y[b])) }
}

// tour visits every city once, with Miller, Tucker and Zemlin's ranks against subtours.
func tour(r *rand.Rand, size int) *model.Model {
	b, n := &sketch{}, 10+4*size
	distance := distances(r, n)
	in := sums(n)
	out := sums(n)
	cities := float64(n)
	for range n {
		b.column(0, cities-1, model.Continuous)
	}
	for from := range n {
		for to := range n {
			if from == to {
				continue
			}
			j := b.binary(distance(from, to))
			out[from][j], in[to][j] = 1, 1
			if from > 0 && to > 0 {
				b.atMost(sum{int32(from): 1, int32(to): -1, j: cities}, cities-1)
			}
		}
	}
	for city := range n {
		b.row(1, in[city], 1)
		b.row(1, out[city], 1)
	}
	return b.finish()
}

// network routes several goods over arcs that have a fixed charge and a capacity.
func network(r *rand.Rand, size int) *model.Model {
	const goods = 5
	b, n := &sketch{}, 8+4*size
	distance, balance := distances(r, n), sums(goods*n)
	for from := range n {
		for _, step := range []int{1, n - 1, 2 + r.IntN(n/2-2), n/2 + r.IntN(n/2-1)} {
			to := (from + step) % n
			load := sum{b.binary(20 * distance(from, to)): -between(r, 40, 80)}
			for good := range goods {
				j := b.amount(distance(from, to))
				load[j] = 1
				balance[good*n+from][j] = 1
				balance[good*n+to][j] = -1
			}
			b.atMost(load, 0)
		}
	}
	for good := range goods {
		ends, amount := r.Perm(n), between(r, 5, 25)
		for k, place := range ends {
			supply := amount * []float64{1, -1, 0}[min(k, 2)]
			b.row(supply, balance[good*n+place], supply)
		}
	}
	return b.finish()
}

// bins packs items into bins of several sizes and prices.
func bins(r *rand.Rand, size int) *model.Model {
	b, items := &sketch{}, 10+5*size
	loads := sums(items / 2)
	for _, load := range loads {
		room := between(r, 80, 150)
		load[b.binary(room+between(r, 0, 30))] = -room
	}
	for range items {
		weight, once := between(r, 15, 60), sum{}
		for _, load := range loads {
			j := b.binary(between(r, 0, 5))
			once[j], load[j] = 1, weight
		}
		b.row(1, once, 1)
	}
	for _, load := range loads {
		b.atMost(load, 0)
	}
	return b.finish()
}

// auction picks bids on bundles of goods, of which no two share a good.
func auction(r *rand.Rand, size int) *model.Model {
	b, goods := &sketch{}, sums(30+20*size)
	for range 5 * len(goods) {
		bundle := r.Perm(len(goods))[:2+r.IntN(5)]
		j := b.binary(-float64(len(bundle)) * between(r, 50, 100))
		for _, good := range bundle {
			goods[good][j] = 1
		}
	}
	for _, good := range goods {
		b.atMost(good, 1)
	}
	return b.finish()
}

// commitment runs power plants over a day, with start-up costs, ramps, least times and a reserve.
func commitment(r *rand.Rand, size int) *model.Model {
	const hours = 24
	b := &sketch{}
	supply := sums(hours)
	reserve := sums(hours)
	total := 0.0
	for range 4 + 6*size {
		most := between(r, 50, 400)
		price := 15 + 20*r.Float64()
		rest := 1 + r.IntN(5)
		var on, output, starts []int32
		for t := range hours {
			on = append(on, b.binary(3*most))
			output = append(output, b.amount(price))
			starts = append(starts, b.binary(8*most))
			supply[t][output[t]], reserve[t][on[t]] = 1, most
			b.atMost(sum{output[t]: 1, on[t]: -most}, 0)
			b.atLeast(sum{output[t]: 1, on[t]: -0.35 * most}, 0)
			recent := sum{on[t]: -1}
			for _, start := range starts[max(t-rest+1, 0):] {
				recent[start] = 1
			}
			b.atMost(recent, 0)
			if t > 0 {
				b.atLeast(sum{starts[t]: 1, on[t]: -1, on[t-1]: 1}, 0)
				b.row(-most/2, sum{output[t]: 1, output[t-1]: -1}, most/2)
			}
		}
		total += most
	}
	for t := range hours {
		demand := math.Round(total * (0.55 - 0.25*math.Cos(2*math.Pi*float64(t)/hours) + 0.04*r.Float64()))
		b.row(demand, supply[t], demand)
		b.atLeast(reserve[t], 1.1*demand)
	}
	return b.finish()
}

// lots plans products that share a machine, with a cost and a time for each setup.
func lots(r *rand.Rand, size int) *model.Model {
	b := &sketch{}
	products := 3 + 2*size
	machine := sums(12)
	room := 85 * float64(products)
	for range products {
		setupCost := between(r, 200, 800)
		setupTime := between(r, 10, 30)
		holding := between(r, 1, 4)
		stock := b.amount(50)
		for _, period := range machine {
			made := b.amount(0)
			setup := b.binary(setupCost)
			left := b.amount(holding)
			demand := between(r, 20, 100)
			b.row(demand, sum{stock: 1, made: 1, left: -1}, demand)
			b.atMost(sum{made: 1, setup: -room}, 0)
			period[made] = 1
			period[setup] = setupTime
			stock = left
		}
	}
	for _, period := range machine {
		b.atMost(period, room)
	}
	return b.finish()
}
