package temporal

import (
	"math/big"
	"slices"

	"github.com/cspc-lang/cspc/internal/solver/temporal/distnet"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// mostSummedPoints keeps a polynomial's degrees within a byte, and a region's table small.
const mostSummedPoints = 200

// sum counts the solutions of one part by formula, at a cost that does not depend on the windows' widths.
// It returns nil if it is stopped, and also reports false if it would pass the memory allowed.
//
// The count is the sum of a polynomial, at first 1, over a region. A point runs from the greatest of its
// lower bounds to the least of its upper ones. The region is cut into pieces by which bounds those
// are; on each the sum over that point is again a polynomial, in one point fewer.
func (l *lattice) sum(m *work.Meter, part []int32, memory int64) (count *big.Int, fits bool) {
	whole := l.region(m, part).inEliminationOrder(m)
	pieces := []piece{{whole, polynomial{string(make([]byte, len(whole))): big.NewInt(1)}}}
	var algebra algebra
	for last := len(whole) - 1; last > 0; last-- {
		var next []piece
		var bytes int64
		index := map[string]int{}
		for _, p := range pieces {
			p.region.cut(m, func(rest region, low, high int) {
				key := rest.key()
				at, seen := index[key]
				if !seen {
					at, index[key], next = len(next), len(next), append(next, piece{rest, polynomial{}})
					bytes += int64(len(key) + 16*last*last)
				}
				terms := len(next[at].weight)
				from, beyond := p.region[last][low].Neg(), p.region[high][last].Plus(distnet.Of(1))
				algebra.addSumBelow(m, next[at].weight, p.weight, high, beyond.Big(), false)
				algebra.addSumBelow(m, next[at].weight, p.weight, low, from.Big(), true)
				bytes += int64((len(next[at].weight) - terms) * (100 + 8*len(whole)))
			})
			if tooLarge := memory > 0 && bytes > memory/2; tooLarge || m.Err() != nil {
				return nil, !tooLarge
			}
		}
		pieces = next
	}
	if m.Err() != nil {
		return nil, true
	}
	return pieces[0].weight["\x00"], true
}

type piece struct {
	region region
	weight polynomial
}

// A region holds the tightest bound on to - from at [from][to]. Its point 0 is the origin.
type region [][]distnet.Length

func (l *lattice) region(m *work.Meter, part []int32) region {
	length := func(v uint64) distnet.Length { return distnet.Product(int64(v>>1), 2).Plus(distnet.Of(int64(v & 1))) }
	r := make(region, len(part)+1)
	for from := range r {
		r[from] = make([]distnet.Length, len(r))
		for to, p := range part {
			if to+1 != from {
				r[from][to+1] = length(l.slack[p])
			}
		}
	}
	for from, p := range part {
		for _, t := range l.out[p] {
			if to, _ := slices.BinarySearch(part, t.other); m.Err() == nil {
				r.restrict(m, from+1, to+1, length(t.play))
			}
		}
	}
	return r
}

// restrict adds the bound to - from <= length, and reports whether anything is left.
func (r region) restrict(m *work.Meter, from, to int, length distnet.Length) bool {
	if length.Plus(r[to][from]).Negative() {
		return false
	}
	for _, row := range r {
		if reach := row[from].Plus(length); reach.Less(row[to]) {
			m.Spend(int64(1 + len(r)/3))
			for p, rest := range r[to] {
				if path := reach.Plus(rest); path.Less(row[p]) {
					row[p] = path
				}
			}
		}
	}
	return m.Spend(int64(1 + len(r)/3))
}

// on returns a copy of the region over the given points, in that order.
func (r region) on(points []int) region {
	rest := make(region, len(points))
	for i, from := range points {
		rest[i] = make([]distnet.Length, len(points))
		for j, to := range points {
			rest[i][j] = r[from][to]
		}
	}
	return rest
}

func (r region) key() string {
	var key []byte
	for _, row := range r {
		for _, length := range row {
			key = length.AppendKey(key)
		}
	}
	return string(key)
}

func upTo(n int) []int {
	all := make([]int, n)
	for i := range all {
		all[i] = i
	}
	return all
}

// bounds returns those among the points that bound p from below and from above, where no other does so as tightly.
func (r region) bounds(m *work.Meter, p int, among []int) (lower, upper []int) {
	m.Spend(int64(len(among) * len(among) / 4))
	needed := func(implies func(via, q int) bool) (kept []int) {
		for _, q := range among {
			if q != p && !slices.ContainsFunc(kept, func(via int) bool { return implies(via, q) }) {
				kept = append(slices.DeleteFunc(kept, func(old int) bool { return implies(q, old) }), q)
			}
		}
		return kept
	}
	return needed(func(via, q int) bool { return r[p][via].Plus(r[via][q]) == r[p][q] }),
		needed(func(via, q int) bool { return r[q][via].Plus(r[via][p]) == r[q][p] })
}

// inEliminationOrder puts last the point whose sum makes the fewest pieces, and so on.
func (r region) inEliminationOrder(m *work.Meter) region {
	order := upTo(len(r))
	for left := len(r); left > 2 && m.Err() == nil; left-- {
		best, fewest := 0, len(r)*len(r)
		for i := left - 1; i > 0 && fewest > 1; i-- {
			if lower, upper := r.bounds(m, order[i], order[:left]); len(lower)*len(upper) < fewest {
				best, fewest = i, len(lower)*len(upper)
			}
		}
		order[best], order[left-1] = order[left-1], order[best]
	}
	return r.on(order)
}

// cut visits the pieces, without the last point, on which low bounds that point from below and high from above.
func (r region) cut(m *work.Meter, visit func(rest region, low, high int)) {
	last := len(r) - 1
	others := upTo(last)
	lower, upper := r.bounds(m, last, others)
	// Where two bounds are equal, the piece belongs to the first.
	margin := func(other, chosen int) distnet.Length {
		if other < chosen {
			return distnet.Of(1)
		}
		return distnet.Length{}
	}
	for _, low := range lower {
		for _, high := range upper {
			if !m.Spend(int64(50 + 2*last*last)) {
				return
			}
			rest, left := r.on(others), true
			for _, other := range lower {
				left = left && rest.restrict(m, low, other, r[last][other].Minus(r[last][low]).Minus(margin(other, low)))
			}
			for _, other := range upper {
				left = left && rest.restrict(m, other, high, r[other][last].Minus(r[high][last]).Minus(margin(other, high)))
			}
			if left {
				visit(rest, low, high)
			}
		}
	}
}
