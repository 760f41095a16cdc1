package local

import (
	"math"
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
)

// A move changes some variables and settles the graph, or reports false and changes nothing. It may
// do so early if it sees that it would add more than the allowance to the cost and the penalty.
type move func(allowance float64) bool

func (s *searcher) moves() (all []move) {
	for _, f := range s.fleets {
		all = append(all, f.moves()...)
	}
	if len(s.permutations) > 0 {
		all = append(all, s.rearrange)
	}
	if len(s.decisions) > 0 {
		all = append(all, s.change, s.chain, s.swap, s.swapRuns, s.fillRun)
	}
	return all
}

// someJump proposes to mend a constraint, or to lower the cost, or just any change.
func (s *searcher) someJump() (target, bool) {
	switch choice := s.random.IntN(4); {
	case choice == 0 && len(s.violated) > 0:
		return s.propose(target{pick(s.random, s.violated), 0})
	case choice == 1:
		return s.propose(target{s.cost, s.values[s.cost] - 1<<s.random.IntN(4)})
	}
	return s.propose(target{pick(s.random, s.decisions), anyValue})
}

func (s *searcher) change(float64) bool {
	t, ok := s.someJump()
	if ok {
		s.jump(t)
	}
	return ok
}

// chain makes a jump, and then mends what that has broken, and so on. Variables that a constraint ties thus move together.
func (s *searcher) chain(allowance float64) bool {
	const longest, tries = 6, 4
	t, ok := s.someJump()
	if !ok {
		return false
	}
	cost, moved := s.values[s.cost], make([]int32, 0, longest)
	for {
		s.jump(t)
		moved = append(moved, t.node)
		root := s.newlyBroken()
		if root < 0 || len(moved) == longest || s.penalty+float64(s.values[s.cost]-cost) <= allowance {
			return true
		}
		next, loss := s.bestJump(root, tries, 1, func(t target) bool { return !slices.Contains(moved, t.node) })
		if math.IsInf(loss, 1) || loss > 0 && s.random.IntN(2) == 0 {
			return true
		}
		t = next
	}
}

// newlyBroken returns a random root that the uncommitted changes have broken, or -1.
func (s *searcher) newlyBroken() int32 {
	root, seen := int32(-1), 0
	for _, c := range s.changes {
		if s.nodes[c.node].root && s.values[c.node] != 0 && s.place[c.node] == 0 {
			seen++
			if s.random.IntN(seen) == 0 {
				root = c.node
			}
		}
	}
	s.steps += int64(2 * len(s.changes))
	return root
}

// somePair returns two variables of one sum or function that have different values.
func (s *searcher) somePair() (u, v int32, ok bool) {
	const tries = 4
	u = pick(s.random, s.decisions)
	if t, ok := s.someJump(); ok {
		u = t.node
	}
	for n, i := &s.nodes[u], 0; i < tries && n.from < n.to; i++ {
		parent := pick(s.random, s.edges[n.from:n.to]).node
		if up := &s.nodes[parent]; len(s.children[parent]) == 1 && up.from < up.to {
			parent = pick(s.random, s.edges[up.from:up.to]).node
		}
		for v = parent; len(s.children[v]) > 0; s.steps += 8 {
			v = pick(s.random, s.children[v]).node
		}
		if s.swappable(u, v) && s.values[u] != s.values[v] {
			return u, v, true
		}
	}
	return u, v, false
}

func (s *searcher) mayTake(v int32, value int64) bool {
	return v >= 0 && int(v) < len(s.movable) && s.movable[v] && s.domains[v].Contains(value)
}

func (s *searcher) swappable(u, v int32) bool {
	s.steps += 8
	return min(u, v) >= 0 && int(max(u, v)) < len(s.movable) && s.mayTake(u, s.values[v]) && s.mayTake(v, s.values[u])
}

func (s *searcher) exchange(u, v int32) {
	value := s.values[u]
	s.assign(u, s.values[v])
	s.assign(v, value)
}

func (s *searcher) swap(float64) bool {
	u, v, ok := s.somePair()
	if ok {
		s.exchange(u, v)
		s.settle()
	}
	return ok
}

// longestRun bounds the moves on variables that follow each other in an array, as the days of one person do.
const longestRun = 7

// swapRuns swaps two variables and as many beside each.
func (s *searcher) swapRuns(float64) bool {
	u, v, ok := s.somePair()
	length := 2 + s.random.Int32N(longestRun-1)
	if !ok || max(u-v, v-u) < length {
		return false
	}
	back := s.random.Int32N(length)
	for i := -back; i < length-back; i++ {
		if s.swappable(u+i, v+i) {
			s.exchange(u+i, v+i)
		}
	}
	s.settle()
	return true
}

// fillRun gives a value to a variable and a few beside it.
func (s *searcher) fillRun(float64) bool {
	t, ok := s.someJump()
	if !ok {
		return false
	}
	length := 2 + s.random.Int32N(longestRun/2)
	first := t.node - s.random.Int32N(length)
	for v := first; v < first+length; v++ {
		if s.mayTake(v, t.value) {
			s.assign(v, t.value)
		}
	}
	s.settle()
	return true
}

// findPermutations notes the alldifferents with no value to spare, and starts them off with different values as far as it easily can.
func (s *searcher) findPermutations(p *ground.Problem, values []int64) {
	for _, c := range p.Constraints {
		if c.Expr.Op != ground.OpAllDifferent || len(c.Expr.Args) < 3 {
			continue
		}
		var members []int32
		var all []ground.Interval
		var taken []int64
		for _, arg := range c.Expr.Args {
			if arg.Op == ground.OpConst {
				taken = append(taken, arg.Val)
			} else if arg.Op == ground.OpVar && s.movable[arg.Val] && s.permutation[arg.Val] == 0 {
				members, all = append(members, int32(arg.Val)), append(all, p.Vars[arg.Val].Domain...)
			}
		}
		free := ground.Union(all).Intersect(ground.DomainOf(taken...).Complement())
		s.context.Meter.Record(int64(10 * len(c.Expr.Args)))
		if len(members) < 2 || len(members)+len(taken) != len(c.Expr.Args) || free.Size() != int64(len(members)) {
			continue
		}
		s.permutations = append(s.permutations, members)
		left := slices.Collect(free.Values())
		s.random.Shuffle(len(left), func(i, j int) { left[i], left[j] = left[j], left[i] })
		for _, v := range members {
			s.permutation[v] = int32(len(s.permutations))
			if at := slices.IndexFunc(left, p.Vars[v].Domain.Contains); at >= 0 {
				values[v], left[at] = left[at], left[len(left)-1]
				left = left[:len(left)-1]
			}
		}
	}
}

// rearrange reverses a stretch of a permutation, or moves a few values from one end of it to the other:
// 2-opt and or-opt, where it is an order of visits.
func (s *searcher) rearrange(float64) bool {
	const longestStretch, longestMoved = 40, 3
	members := pick(s.random, s.permutations)
	length := 2 + s.random.IntN(min(len(members), longestStretch)-1)
	members = members[s.random.IntN(len(members)-length+1):][:length]
	values := make([]int64, length, longestStretch)
	for i, v := range members {
		values[i] = s.values[v]
	}
	if moved := s.random.IntN(min(longestMoved+1, length)); moved > 0 {
		if s.random.IntN(2) == 0 {
			moved = length - moved
		}
		slices.Reverse(values[:moved])
		slices.Reverse(values[moved:])
	}
	slices.Reverse(values)
	s.steps += int64(8 * length)
	for i, v := range members {
		if !s.domains[v].Contains(values[i]) {
			return false
		}
	}
	for i, v := range members {
		s.assign(v, values[i])
	}
	s.settle()
	return true
}
