// Package routetest gives tests small routing models in many spellings, with their solutions.
package routetest

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/ground/groundtest"
)

// A Spelling is a model over the matrix km of n towns.
type Spelling struct {
	Name, Source string
	Implied      bool // it has a circuit that it does not name
	Fleet        bool // nothing matters but that each trip between depots keeps to its limits
	Plain        bool // nothing matters but the length of the trip
}

const (
	successors = "var next[1..n] in 1..n\n"
	places     = successors + "var place[1..n] in 1..n\nconstraint alldifferent(next)\n"
	length     = "minimize sum(km[i, next[i]] for i in 1..n)\n"
	stops      = "var stop[1..n] in 1..n\nconstraint alldifferent(stop)\n"
)

// Spellings include some that only look like round trips.
var Spellings = []Spelling{
	{Name: "circuit", Plain: true, Source: successors + "constraint circuit(next)\n" + length},
	{Name: "longest", Plain: true, Source: successors + `var total in 0..999
		constraint circuit(next) and total == 7 + sum(km[i, next[i]] for i in 1..n)
		maximize 2 * total`},
	{Name: "sparse", Plain: true, Source: successors + "constraint circuit(next) and all(km[i, next[i]] < 14 for i in 1..n)\n" + length},
	{Name: "places", Implied: true, Plain: true, Source: places + length + `constraint place[1] == 1
		for i in 1..n { constraint next[i] == 1 or place[next[i]] == place[i] + 1 }`},
	{Name: "falling", Implied: true, Plain: true, Source: places + length + `constraint place[2] == 1
		for i in 1..n, j in 1..n where i != 2 { constraint next[i] == j implies place[j] < place[i] }`},
	{Name: "big M", Implied: true, Plain: true, Source: places + length + `constraint place[1] == 1
		for i in 1..n, j in 2..n { constraint place[i] - place[j] + n * (next[i] == j) <= n - 1 }`},
	{Name: "two roots", Source: places + length + `constraint place[1] == 1 and place[2] == 1
		for i in 1..n { constraint next[i] <= 2 or place[next[i]] == place[i] + 1 }`},
	{Name: "level", Source: successors + length + `var level[1..n] in 1..2
		constraint alldifferent(next)
		for i in 1..n { constraint next[i] == 1 or level[next[i]] >= level[i] }`},
	{Name: "cycle of stops", Plain: true, Source: stops + "minimize sum(km[stop[i], stop[i % n + 1]] for i in 1..n)"},
	{Name: "fixed stop", Plain: true, Source: stops + "constraint stop[2] == 3\nminimize sum(km[stop[i], stop[i % n + 1]] for i in 1..n)"},
	{Name: "path of stops", Plain: true, Source: stops + "maximize km[1, stop[1]] + sum(km[stop[i], stop[i + 1]] for i in 1..n - 1)"},
	{Name: "waiting", Source: stops + "minimize sum((n - i) * km[stop[i], stop[i + 1]] for i in 1..n - 1)"},
	{Name: "precedence", Source: stops + "constraint stop[2] < stop[4]\nminimize stop[3] + sum(km[stop[i], stop[i + 1]] for i in 1..n - 1)"},
	{Name: "prizes", Source: successors + `constraint subcircuit(next)
		minimize sum(if next[i] == i then 9 else km[i, next[i]] for i in 1..n)`},
	{Name: "windows", Fleet: true, Source: successors + length + `var at[i in 1..n] in km[i, 1] / 5..km[i, 1] / 5 + 3
		constraint circuit(next)
		for i in 1..n { constraint next[i] == 1 or at[next[i]] >= at[i] + km[i, next[i]] / 8 }`},
	{Name: "own vans", Fleet: true, Source: successors + length + `var van[1..n] in 1..2
		constraint circuit(next) and van[1] == 1 and van[2] == 2
		for k in 1..2 { constraint sum(km[i, i] for i in 3..n where van[i] == k) < 4 * n * k - 4 }
		for i in 1..n, j in 3..n where next[i] == j { constraint van[j] == van[i] }`},
	{Name: "homes", Source: successors + length + `var left[1..n] in 0..3
		constraint circuit(next) and next[2] == 3 and left[1] == 2 and left[3] == 3
		for i in 1..n where i != 2 { constraint next[i] == 1 or left[next[i]] == min(2, left[i] - 1) }`},
	{Name: "waits", Source: successors + length + `var at[1..n] in 0..3
		constraint circuit(next) and at[1] == 0 and at[2] == 0 and next[3] != next[4] + 1
		for i in 1..n { constraint next[i] <= 2 or at[next[i]] == max(next[i] % 3, at[i] + km[i, next[i]] / 9) }`},
	{Name: "both ways", Source: successors + `var previous[1..n] in 1..n
		constraint circuit(next) and circuit(previous) and previous[2] != 4
		for i in 1..n { constraint previous[next[i]] == i and next[previous[i]] == i }
		minimize sum(km[previous[i], i] for i in 1..n)`},
	{Name: "looking back", Source: successors + length + `var previous[1..n] in 1..n
		var load[3..n] in 0..3
		constraint circuit(next) and previous[3] < previous[4] + 2
		for i in 1..n { constraint next[previous[i]] == i }
		for i in 3..n { constraint load[i] == 1 + i % 2 + (if previous[i] <= 2 then 0 else load[max(previous[i], 3)]) }`},
	{Name: "inverse", Source: successors + length + `var previous[1..n] in 1..n
		constraint circuit(next) and alldifferent(previous)
		for i in 1..n, j in 1..n { constraint next[i] == j iff previous[j] == i }`},
	{Name: "nearly inverse", Source: successors + length + `var previous[1..n] in 1..n
		constraint circuit(next) and previous[2] == 5 and previous[3] <= 2
		for i in 1..n - 1 { constraint previous[next[i]] == i }
		constraint previous[next[n]] == 1 + next[n] % 2`},
	{Name: "vans", Fleet: true, Source: successors + length + `var load[1..n] in 0..3
		constraint circuit(next) and load[1] == 0 and load[2] == 0
		for i in 1..n { constraint next[i] <= 2 or load[next[i]] == load[i] + 1 + next[i] % 2 }`},
}

// Model returns the spelling over a random matrix, which is symmetric for an even seed.
func (s Spelling) Model(t testing.TB, seed uint64, towns int) string {
	t.Helper()
	random, km := rand.New(rand.NewPCG(seed, 1)), make([][]int, towns)
	for i := range km {
		for j := range towns {
			if j < i && seed%2 == 0 {
				km[i] = append(km[i], km[j][i])
			} else {
				km[i] = append(km[i], random.IntN(20))
			}
		}
	}
	matrix, err := json.Marshal(km)
	if err != nil {
		t.Fatal(err)
	}
	return fmt.Sprintf("param n = %d\nparam km = %s\n%s", towns, matrix, s.Source)
}

// Solutions tries each permutation for the first variables of such a model, and brute force on the others.
func Solutions(p *ground.Problem, towns int) (all [][]int64) {
	var b ground.Builder
	var permute func(order []int64)
	permute = func(order []int64) {
		for town := int64(1); town <= int64(towns); town++ {
			if !slices.Contains(order, town) {
				permute(append(order, town))
			}
		}
		if len(order) < towns {
			return
		}
		rest := &ground.Problem{Vars: slices.Clone(p.Vars)}
		for v, town := range order {
			rest.Vars[v].Domain = ground.DomainOf(town)
		}
		for _, c := range p.Constraints {
			rest.Constraints = append(rest.Constraints, b.Constraint(b.Substitute(c.Expr, func(v *ground.Expr) *ground.Expr {
				if int(v.Val) < towns {
					return b.Const(order[v.Val])
				}
				return v
			}), 0))
		}
		all = append(all, groundtest.Solutions(rest)...)
	}
	permute(nil)
	return all
}
