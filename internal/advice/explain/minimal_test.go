package explain

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/ground/groundtest"
	"github.com/cspc-lang/cspc/internal/util/work"
)

func unlimited() *work.Meter { return work.New(context.Background(), work.Unlimited) }

// asModel makes entries of a problem's constraints, with now and then several in one.
func asModel(p *ground.Problem, r *rand.Rand, oneIn int) *ground.Model {
	entry := int32(0)
	for i := range p.Constraints {
		if p.Constraints[i].Instance = entry; r.IntN(oneIn) > 0 {
			entry++
		}
	}
	all := &ground.Declaration{Name: "v", Axes: []ground.Axis{{Len: len(p.Vars)}}, Len: len(p.Vars)}
	return &ground.Model{Problem: *p, Declared: p.Vars, Declarations: []*ground.Declaration{all}}
}

func only(model *ground.Model, entries []int32) *ground.Problem {
	return &ground.Problem{Vars: model.Declared, Constraints: slices.DeleteFunc(slices.Clone(model.Constraints), func(c ground.Constraint) bool {
		return !slices.Contains(entries, c.Instance)
	})}
}

func bruteForce(p *ground.Problem) (solvable bool) { return len(groundtest.Solutions(p)) > 0 }

// checkConflict holds a conflict to its promises, by a judge that shares no code with it.
func checkConflict(t *testing.T, model *ground.Model, c *Conflict, solvable func(*ground.Problem) bool) {
	t.Helper()
	if solvable(only(model, c.Entries)) {
		t.Fatalf("entries %v have a solution in\n%s", c.Entries, groundtest.Describe(&model.Problem))
	}
	for i := 0; c.Minimal && i < len(c.Entries); i++ {
		if !solvable(only(model, slices.Delete(slices.Clone(c.Entries), i, i+1))) {
			t.Fatalf("entries %v conflict without %d in\n%s", c.Entries, c.Entries[i], groundtest.Describe(&model.Problem))
		}
	}
}

func checkFind(t *testing.T, model *ground.Model, solvable func(*ground.Problem) bool) (entries int) {
	t.Helper()
	c, err := Find(unlimited(), model)
	if err != nil || (c == nil) != solvable(declared(model)) || c != nil && !c.Minimal {
		t.Fatalf("got %+v, %v for\n%s", c, err, groundtest.Describe(&model.Problem))
	}
	if c == nil {
		return 0
	}
	checkConflict(t, model, c, solvable)
	return len(c.Entries)
}

func colouring(r *rand.Rand, nodes, edges int) *ground.Problem {
	var b ground.Builder
	p := &ground.Problem{Vars: slices.Repeat([]ground.Var{{Domain: ground.Between(1, 3)}}, nodes)}
	for range edges {
		u := r.IntN(nodes)
		v := (u + 1 + r.IntN(nodes-1)) % nodes
		differ := b.Binary(ground.OpNe, b.Var(ground.VarID(u), ground.Int), b.Var(ground.VarID(v), ground.Int))
		p.Constraints = append(p.Constraints, b.Constraint(differ, 0))
	}
	return p
}

func TestFiniteConflictsAreMinimal(t *testing.T) {
	several := 0
	for seed := range uint64(1200) {
		r := rand.New(rand.NewPCG(seed, 3))
		p := groundtest.Random(seed, groundtest.Shape{Vars: 5, Constraints: 24, Arity: 3})
		if seed%4 == 0 {
			p = colouring(r, 7, 18)
		} else if seed%2 == 0 {
			p.Constraints = slices.DeleteFunc(p.Constraints, func(c ground.Constraint) bool {
				return len(c.Scope) == 0 || !bruteForce(&ground.Problem{Vars: p.Vars, Constraints: []ground.Constraint{c}})
			})
		}
		if checkFind(t, asModel(p, r, 5), bruteForce) > 1 {
			several++
		}
	}
	if several < 200 {
		t.Errorf("only %d conflicts had several entries", several)
	}
}

func TestStoppedEarlyGivesATrueConflict(t *testing.T) {
	unfinished := 0
	for seed := range uint64(30) {
		r := rand.New(rand.NewPCG(seed, 4))
		model := asModel(colouring(r, 7, 24), r, 100)
		for budget := int64(100); ; budget += budget / 3 {
			c, err := Find(work.New(context.Background(), budget), model)
			if c != nil {
				checkConflict(t, model, c, bruteForce)
			}
			if err == nil {
				break
			}
			if !errors.Is(err, work.ErrExhausted) {
				t.Fatal(err)
			}
			if c != nil && !c.Minimal {
				unfinished++
			}
		}
	}
	if unfinished == 0 {
		t.Error("no run was stopped while shrinking")
	}
}

// network returns distance constraints around a ring and across it, between points that are all integers or all real.
func network(r *rand.Rand, points int) *ground.Problem {
	var b ground.Builder
	p, kind := &ground.Problem{}, []ground.Kind{ground.Int, ground.Int, ground.Real}[r.IntN(3)]
	for range points {
		domain := ground.Between(ground.NegInf, ground.PosInf)
		if kind == ground.Int && r.IntN(3) == 0 {
			domain = ground.Between([]int64{ground.NegInf, 0, 2}[r.IntN(3)], []int64{ground.PosInf, 4, 9}[r.IntN(3)])
		}
		p.Vars = append(p.Vars, ground.Var{Kind: kind, Domain: domain})
	}
	for i := range points + r.IntN(2*points) {
		from, to := i, (i+1)%points
		if i >= points {
			from, to = r.IntN(points), r.IntN(points)
		}
		gap := b.Sub(b.Var(ground.VarID(to), kind), b.Var(ground.VarID(from), kind))
		if from == to {
			gap = b.Var(ground.VarID(to), kind)
		}
		lo := r.Int64N(4) - 1
		e := b.Binary(ground.OpLt+ground.Op(r.IntN(2)), b.Const(lo), gap)
		if r.IntN(3) == 0 {
			e = b.InSet(gap, ground.Between(lo, lo+r.Int64N(6)))
		}
		p.Constraints = append(p.Constraints, b.Constraint(e, 0))
	}
	r.Shuffle(len(p.Constraints), func(i, j int) { p.Constraints[i], p.Constraints[j] = p.Constraints[j], p.Constraints[i] })
	return p
}

// floydWarshall decides a network. A strict bound between reals gives up a thousandth, which no short cycle can add up to 1.
func floydWarshall(p *ground.Problem) (solvable bool) {
	const unit, far = 1000, 1 << 40
	n := len(p.Vars) + 1
	length := make([][]int64, n)
	for i := range length {
		length[i] = slices.Repeat([]int64{far}, n)
	}
	bound := func(from, to ground.VarID, atMost int64) { length[from+1][to+1] = min(length[from+1][to+1], atMost) }
	for v := range ground.VarID(len(p.Vars)) {
		if in := p.Hull(v); in.Hi != ground.PosInf {
			bound(ground.Origin, v, in.Hi*unit)
		}
		if in := p.Hull(v); in.Lo != ground.NegInf {
			bound(v, ground.Origin, -in.Lo*unit)
		}
	}
	for _, c := range p.Constraints {
		distances, _ := ground.AppendDistances(nil, c.Expr)
		for _, d := range distances {
			if d.Strict && p.Vars[0].Kind == ground.Real {
				bound(d.From, d.To, d.Bound*unit-1)
			} else {
				bound(d.From, d.To, d.IntegerBound()*unit)
			}
		}
	}
	for via := range n {
		for i := range n {
			for j := range n {
				if length[i][via] < far && length[via][j] < far {
					length[i][j] = min(length[i][j], length[i][via]+length[via][j])
				}
			}
			if length[i][i] < 0 {
				return false
			}
		}
	}
	return true
}

func TestTemporalConflictsAreMinimal(t *testing.T) {
	long := 0
	for seed := range uint64(3000) {
		r := rand.New(rand.NewPCG(seed, 5))
		if checkFind(t, asModel(network(r, 2+r.IntN(11)), r, 2+int(seed%9)), floydWarshall) > 3 {
			long++
		}
	}
	if long < 200 {
		t.Errorf("only %d conflicts were long", long)
	}
}

// ring returns points that each come after the one before, and the first after the last.
func ring(points int, horizon int64) *ground.Model {
	var b ground.Builder
	p := ground.Problem{Vars: slices.Repeat([]ground.Var{{Domain: ground.Between(0, horizon)}}, points)}
	for i := range points {
		before := b.Binary(ground.OpLt, b.Var(ground.VarID(i), ground.Int), b.Var(ground.VarID((i+1)%points), ground.Int))
		p.Constraints = append(p.Constraints, b.Constraint(before, int32(i)))
	}
	return &ground.Model{Problem: p, Declared: p.Vars}
}

func TestLongCyclesCostLittleMoreThanTheirLength(t *testing.T) {
	cost := func(points int, horizon int64, want int) int64 {
		m := unlimited()
		if c, err := Find(m, ring(points, horizon)); err != nil || !c.Minimal || len(c.Entries) != want {
			t.Fatalf("%d points: got %d entries and %v, want %d", points, len(c.Entries), err, want)
		}
		return m.Used()
	}
	if small, large := cost(1000, 1<<40, 1000), cost(10_000, 1<<40, 10_000); large > 15*small {
		t.Errorf("ten times the points took %d units against %d", large, small)
	}
	cost(10_000, 3000, 3001)
}

func BenchmarkRing(b *testing.B) {
	model := ring(200_000, 1<<40)
	for b.Loop() {
		if _, err := Find(unlimited(), model); err != nil {
			b.Fatal(err)
		}
	}
}
