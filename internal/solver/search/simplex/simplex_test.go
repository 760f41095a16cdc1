package simplex

import (
	"math"
	"math/rand/v2"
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

func TestEveryVerdictComesWithItsProof(t *testing.T) {
	const slack = 0.01
	seen := map[Verdict]int{}
	for seed := range uint64(200) {
		r := rand.New(rand.NewPCG(seed, 3))
		in := randomInstance(r, r.IntN(30), 1+r.IntN(40))
		p := New(in.rows, in.costs)
		for round := range 60 {
			for j := range in.costs {
				if in.lo[j], in.hi[j] = 0, 3; r.IntN(40) < round%8 {
					in.lo[j] = float64(r.IntN(3))
					in.hi[j] = in.lo[j] + float64(r.IntN(2))
				}
				p.SetBounds(j, in.lo[j], in.hi[j])
			}
			cutoff := []float64{math.Inf(1), -20}[round%2]
			verdict := p.Solve(cutoff, func(int64) bool { return true })
			seen[verdict]++
			bound := in.bound(1, p.Multipliers(nil))
			proved := map[Verdict]bool{
				Optimal:     math.Abs(in.cost(p)-bound) < slack && math.Abs(p.Objective()-bound) < slack,
				Infeasible:  in.bound(0, p.Multipliers(nil)) > 0,
				AboveCutoff: bound > cutoff-slack,
			}
			if !proved[verdict] {
				t.Fatalf("seed %d, round %d: verdict %d with cost %v and bound %v", seed, round, verdict, in.cost(p), bound)
			}
		}
	}
	if min(seen[Optimal], seen[Infeasible], seen[AboveCutoff]) < 300 {
		t.Errorf("some verdict is hardly tested: %v", seen)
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
