package simplex

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

type instance struct {
	rows          []Row
	costs, lo, hi []float64
}

func randomInstance(r *rand.Rand, rows, columns int) instance {
	in := instance{costs: make([]float64, columns), lo: make([]float64, columns), hi: make([]float64, columns)}
	spread := 1 + r.IntN(30)
	for j := range in.costs {
		in.costs[j] = float64(r.IntN(2*spread) - spread)
	}
	for range rows {
		var row Row
		middle := 0.0
		for _, j := range r.Perm(columns)[:1+r.IntN(min(columns, 8))] {
			value := float64((1 + r.IntN(spread)) * (2*r.IntN(2) - 1))
			row.Entries, middle = append(row.Entries, Entry{int32(j), value}), middle+value
		}
		row.Lo, row.Hi = middle-float64(r.IntN(3)*spread), middle+float64(r.IntN(3)*spread)
		in.rows = append(in.rows, row)
	}
	return in
}

// bound returns the least that the costs, times a factor, can come to according to the multipliers.
func (in instance) bound(factor float64, multipliers []Entry) (least float64) {
	reduced := make([]float64, len(in.costs))
	for _, m := range multipliers {
		row := in.rows[m.At]
		least -= max(m.Value*row.Lo, m.Value*row.Hi)
		for _, e := range row.Entries {
			reduced[e.At] += m.Value * e.Value
		}
	}
	for j, c := range in.costs {
		c = factor*c + reduced[j]
		least += min(c*in.lo[j], c*in.hi[j])
	}
	return least
}

// cost returns what the program's point costs, or infinity if it is out of bounds.
func (in instance) cost(p *Program) (sum float64) {
	const slack = 1e-5
	for _, row := range in.rows {
		activity := 0.0
		for _, e := range row.Entries {
			activity += e.Value * p.Value(int(e.At))
		}
		if activity < row.Lo-slack || activity > row.Hi+slack {
			return math.Inf(1)
		}
	}
	for j, c := range in.costs {
		if p.Value(j) < in.lo[j]-slack || p.Value(j) > in.hi[j]+slack {
			return math.Inf(1)
		}
		sum += c * p.Value(j)
	}
	return sum
}

// solveAndCheck returns the verdict, which the multipliers and the point must prove between them.
func (in instance) solveAndCheck(t *testing.T, p *Program, cutoff float64) Verdict {
	t.Helper()
	const slack = 0.01
	verdict := p.Solve(cutoff, func(int64) bool { return true })
	bound := in.bound(1, p.Multipliers(nil))
	proved := map[Verdict]bool{
		Optimal:     math.Abs(in.cost(p)-bound) < slack && math.Abs(p.Objective()-bound) < slack,
		Infeasible:  in.bound(0, p.Multipliers(nil)) > 0,
		AboveCutoff: bound > cutoff-slack,
	}
	if !proved[verdict] {
		t.Fatalf("verdict %d with cost %v and bound %v", verdict, in.cost(p), bound)
	}
	return verdict
}

// narrow gives each column the range 0..3 or, by a chance, less.
func (in instance) narrow(r *rand.Rand, p *Program, chance float64) {
	for j := range in.costs {
		in.lo[j], in.hi[j] = 0, 3
		if r.Float64() < chance {
			in.lo[j] = float64(r.IntN(3))
			in.hi[j] = in.lo[j] + float64(r.IntN(2))
		}
		p.SetBounds(j, in.lo[j], in.hi[j])
	}
}

func TestEveryVerdictComesWithItsProof(t *testing.T) {
	seen := map[Verdict]int{}
	for seed := range uint64(200) {
		r := rand.New(rand.NewPCG(seed, 3))
		in := randomInstance(r, r.IntN(30), 1+r.IntN(40))
		if seed%50 == 0 {
			in = randomInstance(r, 200, 300)
		}
		p := New(in.rows, in.costs)
		for round := range 60 {
			in.narrow(r, p, float64(round%8)/40)
			seen[in.solveAndCheck(t, p, []float64{math.Inf(1), -20}[round%2])]++
		}
	}
	if min(seen[Optimal], seen[Infeasible], seen[AboveCutoff]) < 300 {
		t.Errorf("some verdict is hardly tested: %v", seen)
	}
}

func TestRowsAndColumnsComeAndGo(t *testing.T) {
	dropped := 0
	for seed := range uint64(100) {
		r := rand.New(rand.NewPCG(seed, 5))
		in := randomInstance(r, 1+r.IntN(10), 20)
		p := New(in.rows, in.costs)
		for range 20 {
			in.narrow(r, p, 0.03)
			in.solveAndCheck(t, p, math.Inf(1))
			rows, columns := p.Drop(func(i int) bool { return i > 0 && r.IntN(4) == 0 }, func(j int) bool { return j > 0 && r.IntN(12) == 0 })
			dropped += len(in.rows) + len(in.costs)
			in = instance{Compact(in.rows, rows), Compact(in.costs, columns), Compact(in.lo, columns), Compact(in.hi, columns)}
			dropped -= len(in.rows) + len(in.costs)
			for i, row := range in.rows {
				in.rows[i].Entries = nil
				for _, e := range row.Entries {
					if columns[e.At] != Dropped {
						in.rows[i].Entries = append(in.rows[i].Entries, Entry{columns[e.At], e.Value})
					}
				}
			}
			row, at := randomInstance(r, 1, len(in.costs)).rows[0], r.IntN(len(in.rows))
			p.AddRow(row)
			p.AddColumn(-2, []Entry{{int32(at), 1}})
			in.rows[at].Entries = append(in.rows[at].Entries, Entry{int32(len(in.costs)), 1})
			in = instance{append(in.rows, row), append(in.costs, -2), append(in.lo, 0), append(in.hi, 0)}
		}
	}
	if dropped < 500 {
		t.Errorf("only %d were dropped", dropped)
	}
}

func TestASavedBasisNeedsNoSteps(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 6))
	in := randomInstance(r, 40, 60)
	p := New(in.rows, in.costs)
	in.narrow(r, p, 0)
	in.solveAndCheck(t, p, math.Inf(1))
	var saved Basis
	p.Save(&saved)
	optimum := p.Objective()
	in.narrow(r, p, 0.2)
	in.solveAndCheck(t, p, math.Inf(1))
	p.Restore(&saved)
	if verdict := p.SolveWithin(1, math.Inf(1), func(int64) bool { return true }); verdict != Optimal || math.Abs(p.Objective()-optimum) > 1e-6 {
		t.Errorf("got verdict %d at %v, want %v", verdict, p.Objective(), optimum)
	}
}

// The cheapest cover of an odd cycle has a half of every node, so its basis holds all the columns.
func TestALargeSparseBasis(t *testing.T) {
	const n = 3001
	in := instance{costs: slices.Repeat([]float64{1}, n), lo: make([]float64, n), hi: slices.Repeat([]float64{1}, n)}
	for i := range int32(n) {
		in.rows = append(in.rows, Row{[]Entry{{i, 1}, {(i + 1) % n, 1}}, 1, 2})
	}
	p := New(in.rows, in.costs)
	for j := range n {
		p.SetBounds(j, 0, 1)
	}
	if verdict := in.solveAndCheck(t, p, math.Inf(1)); verdict != Optimal || math.Abs(in.cost(p)-n/2.0) > 1e-6 {
		t.Fatalf("got verdict %d at %v", verdict, in.cost(p))
	}
	sum := make([]float64, n)
	for _, m := range p.Tableau(7, nil) {
		for _, e := range in.rows[m.At].Entries {
			sum[e.At] += m.Value * e.Value
		}
	}
	sum[7]--
	if worst := max(slices.Max(sum), -slices.Min(sum)); worst > 1e-9 {
		t.Errorf("the tableau's row is out by %v", worst)
	}
}

func TestAStoppedSolveCanBeTakenUp(t *testing.T) {
	in := randomInstance(rand.New(rand.NewPCG(1, 4)), 40, 60)
	p := New(in.rows, in.costs)
	for j := range in.costs {
		in.hi[j] = 3
		p.SetBounds(j, 0, 3)
	}
	stops := 0
	for calls := 0; p.Solve(math.Inf(1), func(int64) bool { calls++; return calls%3 != 0 }) == Unfinished; {
		stops++
	}
	if cost, bound := in.cost(p), in.bound(1, p.Multipliers(nil)); stops == 0 || math.Abs(cost-bound) > 0.01 {
		t.Errorf("after %d stops the cost is %v and the bound %v", stops, cost, bound)
	}
}
