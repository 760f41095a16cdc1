package prop_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cspc-lang/cspc/internal/solver/search/core"
	"github.com/cspc-lang/cspc/internal/solver/search/prop"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// A bench is one constraint on a few variables, with all its solutions, so that each reason can be checked against them.
type bench struct {
	*core.Solver
	*rand.Rand
	t         *testing.T
	seed      uint64
	solutions [][]int64
	reasons   int
}

func newBench(t *testing.T, seed uint64) *bench {
	return &bench{Solver: core.New(work.New(t.Context(), work.Unlimited), 0), Rand: rand.New(rand.NewPCG(seed, 1)), t: t, seed: seed}
}

func (b *bench) small(lo, hi int64) core.Var {
	var values []int64
	for value := lo; value <= hi; value++ {
		values = append(values, value)
	}
	return b.NewSmall(values)
}

// number adds a variable that is held in either way.
func (b *bench) number(lo, hi int64) core.Var {
	if b.IntN(3) == 0 {
		return b.small(lo, hi)
	}
	return b.NewWide(lo, hi)
}

// rarely returns a new Boolean one time in n, and otherwise core.True.
func (b *bench) rarely(n int) core.Literal {
	if b.IntN(n) == 0 {
		return b.NewBool()
	}
	return core.True
}

func signedValue(x core.Slot, values []int64) int64 {
	if x == x.Var().Minus() {
		return -values[x.Var()]
	}
	return values[x.Var()]
}

func (b *bench) holdsIn(f core.Literal, values []int64) bool {
	if f.IsSet() {
		return f.Mask()>>(values[f.Var()]-b.Values(f.Var())[0])&1 != 0
	}
	return signedValue(f.Slot, values) <= f.Val
}

func (b *bench) allHoldIn(literals []core.Literal, values []int64) bool {
	return !slices.ContainsFunc(literals, func(f core.Literal) bool { return !b.holdsIn(f, values) })
}

func (b *bench) Reason(premises []core.Literal, conclusion core.Literal) {
	b.reasons++
	for _, values := range b.solutions {
		if !b.holdsIn(conclusion, values) && b.allHoldIn(premises, values) {
			b.t.Fatalf("seed %d: %v is no reason for %v, as %v shows", b.seed, premises, conclusion, values)
		}
	}
}

func (b *bench) Learnt([]core.Literal) {}

func (b *bench) enumerate(values []int64, holds func([]int64) bool) {
	if len(values) == b.Vars() {
		if holds(values) {
			b.solutions = append(b.solutions, slices.Clone(values))
		}
		return
	}
	x := core.Var(len(values)).Plus()
	for value := b.Min(x); value <= b.Max(x); value++ {
		b.enumerate(append(values, value), holds)
	}
}

// check makes random decisions down to a conflict or a solution, again and again, and checks every reason on the way.
func (b *bench) check(holds func([]int64) bool) {
	const dives = 12
	b.enumerate(make([]int64, 0, b.Vars()), holds)
	b.Audit = b
	b.Seal()
	if b.Propagate() == core.Conflict {
		b.Reason(nil, core.False)
		return
	}
	for v := range core.Var(b.Vars()) {
		b.Reason(nil, b.AtMost(v.Plus(), b.Max(v.Plus())))
		b.Reason(nil, b.AtMost(v.Minus(), b.Max(v.Minus())))
	}
	for range dives {
		b.dive(holds)
		b.AuditTrail(0)
		b.Backtrack(0)
	}
}

func (b *bench) dive(holds func([]int64) bool) {
	for {
		var open []core.Var
		var values []int64
		for v := range core.Var(b.Vars()) {
			if values = append(values, b.Value(v)); !b.Fixed(v) {
				open = append(open, v)
			}
		}
		if len(open) == 0 {
			if !holds(values) {
				b.t.Fatalf("seed %d: propagation accepts %v", b.seed, values)
			}
			return
		}
		x := open[b.IntN(len(open))].Plus()
		f := b.AtMost(x, b.Min(x)+b.Int64N(b.Max(x)-b.Min(x)))
		b.Decide([]core.Literal{f, f.Not()}[b.IntN(2)])
		if b.Propagate() == core.Conflict {
			b.Reason(b.ConflictSet(), core.False)
			return
		}
	}
}

// tasks adds a few tasks, of which some are optional or vary in length or need.
func (b *bench) tasks(mostNeed int64) (tasks []prop.Task) {
	varying := func(lo, hi int64) core.Var {
		if value := 1 + b.Int64N(hi); b.IntN(8) > 0 {
			return b.NewWide(value, value)
		}
		return b.number(lo, min(lo+2, hi))
	}
	for range 4 {
		release := b.Int64N(5)
		start := prop.Point{X: b.number(release, release+2+b.Int64N(5)).Plus(), Offset: b.Int64N(3) - 1}
		tasks = append(tasks, prop.Task{Start: start, Length: varying(b.Int64N(3), 4), Need: varying(b.Int64N(2), mostNeed), Present: b.rarely(4)})
	}
	return tasks
}

// peak adds up the load moment by moment.
func (b *bench) peak(tasks []prop.Task, values []int64) (peak int64) {
	var loads [24]int64
	for _, t := range tasks {
		for i := int64(0); i < values[t.Length] && b.holdsIn(t.Present, values); i++ {
			loads[1+values[t.Start.X.Var()]+t.Start.Offset+i] += values[t.Need]
		}
	}
	return slices.Max(loads[:])
}

func (b *bench) points(n int, newVar func(lo, hi int64) core.Var) (points []prop.Point, distinct func([]int64) bool) {
	for range n {
		lo := b.Int64N(3)
		points = append(points, prop.Point{X: newVar(lo, lo+1+b.Int64N(3)).Plus(), Offset: b.Int64N(2)})
	}
	return points, func(values []int64) bool {
		seen := 0
		for _, p := range points {
			bit := 1 << (values[p.X.Var()] + p.Offset)
			if seen&bit != 0 {
				return false
			}
			seen |= bit
		}
		return true
	}
}

// constraints each post a propagator, and return its meaning.
var constraints = map[string]func(b *bench) func([]int64) bool{
	"no_overlap": func(b *bench) func([]int64) bool {
		tasks, guard := b.tasks(1), b.rarely(6)
		prop.AddNoOverlap(b.Solver, tasks, guard, false)
		return func(values []int64) bool { return !b.holdsIn(guard, values) || b.peak(tasks, values) <= 1 }
	},
	"cumulative": func(b *bench) func([]int64) bool {
		tasks, guard, least := b.tasks(3), b.rarely(6), 2+b.Int64N(2)
		capacity := b.number(least, least+b.Int64N(2))
		prop.AddCumulative(b.Solver, tasks, prop.Point{X: capacity.Plus()}, guard)
		return func(values []int64) bool {
			return !b.holdsIn(guard, values) || b.peak(tasks, values) <= values[capacity]
		}
	},
	"peak": func(b *bench) func([]int64) bool {
		tasks, z := b.tasks(2)[:3], b.number(0, 4)
		prop.AddCumulative(b.Solver, tasks, prop.Point{X: z.Plus()}, core.True)
		prop.AddPeakReached(b.Solver, tasks, z)
		return func(values []int64) bool { return b.peak(tasks, values) == values[z] }
	},
	"span": func(b *bench) func([]int64) bool {
		tasks, z := b.tasks(1)[:2], b.number(3, 9)
		prop.AddSpan(b.Solver, tasks, z)
		return func(values []int64) bool {
			start := func(i int) int64 { return values[tasks[i].Start.X.Var()] + tasks[i].Start.Offset }
			return values[z] <= max(start(0)+values[tasks[0].Length], start(1)+values[tasks[1].Length])-min(start(0), start(1))
		}
	},
	"hall intervals": func(b *bench) func([]int64) bool {
		points, distinct := b.points(5, b.number)
		guard := b.rarely(4)
		redundant := b.IntN(2) == 0
		if redundant {
			prop.AddTakenValues(b.Solver, points, guard)
		}
		prop.AddBoundsAllDifferent(b.Solver, points, guard, redundant)
		return func(values []int64) bool { return !b.holdsIn(guard, values) || distinct(values) }
	},
	"matching": func(b *bench) func([]int64) bool {
		points, distinct := b.points(5, b.small)
		var items []prop.Shifted
		for _, p := range points {
			items = append(items, prop.Shifted{Enum: prop.NewEnum(b.Solver, p.X.Var(), b.Values(p.X.Var())), Offset: p.Offset})
		}
		guard := b.rarely(4)
		prop.AddAllDifferent(b.Solver, items, guard, false)
		return func(values []int64) bool { return !b.holdsIn(guard, values) || distinct(values) }
	},
	"linear": func(b *bench) func([]int64) bool {
		var terms []prop.Term
		for range 4 {
			terms = append(terms, prop.Term{Coef: 1 + b.Int64N(5), X: b.number(-1, 2).Plus() + core.Slot(b.IntN(2))})
		}
		guard, bound := b.rarely(3), b.Int64N(9)-4
		prop.AddLinear(b.Solver, slices.Clone(terms), bound, guard)
		return func(values []int64) bool {
			var sum int64
			for _, t := range terms {
				sum += t.Coef * signedValue(t.X, values)
			}
			return !b.holdsIn(guard, values) || sum <= bound
		}
	},
	"difference": func(b *bench) func([]int64) bool {
		d := prop.Difference{From: b.number(0, 9).Plus(), To: b.number(0, 9).Plus(), Length: b.Int64N(7) - 4, Guard: b.rarely(2)}
		prop.AddDifferences(b.Solver, []prop.Difference{d})
		return func(values []int64) bool {
			return !b.holdsIn(d.Guard, values) || values[d.To.Var()] <= values[d.From.Var()]+d.Length
		}
	},
	"apart": func(b *bench) func([]int64) bool {
		d := prop.Difference{From: b.NewWide(0, 3).Plus(), To: b.NewWide(-2, 2).Plus() + core.Slot(b.IntN(2)), Length: b.Int64N(3) - 2}
		prop.AddApart(b.Solver, []prop.Difference{d})
		return func(values []int64) bool { return signedValue(d.To, values) != signedValue(d.From, values)+d.Length }
	},
	"product": func(b *bench) func([]int64) bool {
		x, y, z := b.number(b.Int64N(5)-3, 4), b.number(b.Int64N(5)-3, 3), b.number(-6, 9)
		prop.AddProduct(b.Solver, x, y, z)
		return func(values []int64) bool { return values[x]*values[y] == values[z] }
	},
	"greatest": func(b *bench) func([]int64) bool {
		x, y, z := b.number(0, 5), b.number(1, 4), b.number(0, 6)
		prop.AddAtMostGreatest(b.Solver, z.Plus(), []core.Slot{x.Plus(), y.Plus()})
		return func(values []int64) bool { return values[z] <= max(values[x], values[y]) }
	},
	"element": func(b *bench) func([]int64) bool {
		index, items, z := b.small(0, 2), []core.Var{b.number(0, 3), b.number(1, 4), b.number(2, 4)}, b.number(0, 4)
		prop.AddElement(b.Solver, prop.NewEnum(b.Solver, index, b.Values(index)), items, z)
		return func(values []int64) bool { return values[z] == values[items[values[index]]] }
	},
}

func TestEveryReasonImpliesItsConclusion(t *testing.T) {
	for name, post := range constraints {
		t.Run(name, func(t *testing.T) {
			reasons := 0
			for seed := range 30 * *effort {
				b := newBench(t, seed)
				b.check(post(b))
				reasons += b.reasons
			}
			if reasons == 0 {
				t.Error("no reason was checked")
			}
		})
	}
}

func TestRegularGivesValidReasons(t *testing.T) {
	const items, values, width = 5, 3, 3
	reasons := 0
	for seed := range uint64(150) {
		b := newBench(t, seed)
		var enums []*prop.Enum
		layers := make([][]prop.Transition, items)
		for i := range layers {
			v := b.small(0, values-1)
			enums = append(enums, prop.NewEnum(b.Solver, v, b.Values(v)))
			for range 6 {
				layers[i] = append(layers[i], prop.Transition{From: b.Int32N(width), Label: b.Int32N(values), To: b.Int32N(width)})
			}
		}
		guard := b.rarely(3)
		prop.AddRegular(b.Solver, enums, layers, width, guard)
		b.check(func(assignment []int64) bool {
			reached := 1 // a bit for each node
			for i, layer := range layers {
				next := 0
				for _, step := range layer {
					if int64(step.Label) == assignment[enums[i].Var] {
						next |= reached >> step.From & 1 << step.To
					}
				}
				reached = next
			}
			return reached != 0 || !b.holdsIn(guard, assignment)
		})
		reasons += b.reasons
	}
	if reasons < 3000 {
		t.Errorf("only %d reasons were checked", reasons)
	}
}
