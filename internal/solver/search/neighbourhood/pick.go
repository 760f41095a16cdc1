package neighbourhood

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
)

// A shape is a way to pick the variables to free.
type shape uint8

const (
	scattered   shape = iota // at random
	runs                     // declared next to each other, as the rows of an array are
	connected                // near one another in the constraint graph
	costly                   // likewise, around a term of the objective that could be better
	wholeScopes              // all the variables of some constraints that were written next to each other
	valueWindow              // those whose values are close: in a schedule, a period
	wholeBlocks              // a few of the problem's blocks
	shapes
)

// A picker marks the variables to free.
type picker struct {
	*structure
	random *rand.Rand
	free   []bool
	freed  []ground.VarID // the decisions among them
	wanted int
	work   int64
	sorted []ground.VarID
}

func newPicker(s *structure, random *rand.Rand) *picker {
	return &picker{structure: s, random: random, free: make([]bool, len(s.kinds))}
}

// pick frees about so many decisions, at least one, and returns the work that it took.
func (p *picker) pick(how shape, wanted int, values []int64) int64 {
	clear(p.free)
	p.freed, p.wanted, p.work = p.freed[:0], wanted, 0
	switch how {
	case runs:
		p.takeRuns(p.decisions)
	case connected:
		p.grow()
	case costly:
		p.takeCostlyTerm(values)
		p.grow()
	case wholeScopes:
		p.takeScopes()
	case valueWindow:
		p.takeWindow(values)
	case wholeBlocks:
		p.takeBlocks()
	case scattered, shapes:
	}
	for !p.full() {
		p.take(p.anyOf(p.decisions))
	}
	return p.work
}

func (p *picker) full() bool { return len(p.freed) >= p.wanted }

func (p *picker) anyOf(vars []ground.VarID) ground.VarID { return vars[p.random.IntN(len(vars))] }

func (p *picker) take(v ground.VarID) {
	p.work += 2
	if p.free[v] || p.kinds[v] == sizing {
		return
	}
	p.free[v] = true
	if _, isDecision := slices.BinarySearch(p.decisions, v); isDecision {
		p.freed = append(p.freed, v)
	}
	for _, by := range p.sizedBy[v] {
		p.free[by] = p.free[by] || p.kinds[by] != start
	}
}

// takeSome takes up to so many variables of a list in turn, from a random place on.
func (p *picker) takeSome(vars []ground.VarID, n int) {
	if len(vars) == 0 {
		return
	}
	n = min(n, len(vars))
	from := min(max(p.random.IntN(len(vars)+n/2)-n*3/4, 0), len(vars)-n)
	for _, v := range vars[from:][:n] {
		p.take(v)
	}
}

func (p *picker) takeRuns(vars []ground.VarID) {
	const mostRuns = 3
	n := 1 + p.random.IntN(mostRuns)
	for range n {
		p.takeSome(vars, (p.wanted+n-1)/n)
	}
}

// grow adds neighbours of the free variables. Of two constraints it follows the smaller, which ties its variables more tightly.
func (p *picker) grow() {
	const triesEach = 20
	if len(p.freed) == 0 {
		p.take(p.anyOf(p.decisions))
	}
	for tries := triesEach * p.wanted; tries > 0 && !p.full(); tries-- {
		v := p.anyOf(p.freed)
		for hop := 0; len(p.scopesOf[v]) > 0 && (hop == 0 || hop == 1 && p.kinds[v] == derived); hop++ {
			of := p.scopesOf[v]
			scope, other := p.scopes[of[p.random.IntN(len(of))]], p.scopes[of[p.random.IntN(len(of))]]
			if len(other) < len(scope) {
				scope = other
			}
			v = p.anyOf(scope)
		}
		p.work += 6
		p.take(v)
	}
}

// takeCostlyTerm takes the variables of the term, among a few, that is furthest from its best.
func (p *picker) takeCostlyTerm(values []int64) {
	const sample = 20
	terms := p.problem.Terms()
	var worst []ground.VarID
	var excess uint64
	for range min(sample, len(terms)) {
		term := terms[p.random.IntN(len(terms))]
		within, _ := term.Expr.Range(p.problem.Hull)
		above := uint64(term.Expr.Eval(values) - within.Lo)
		if p.problem.Objective.Maximize {
			above = uint64(within.Hi - term.Expr.Eval(values))
		}
		p.work += int64(3 * term.Expr.Size)
		if above > excess {
			worst, excess = term.Scope, above
		}
	}
	p.takeSome(worst, (p.wanted+1)/2)
}

// takeScopes starts at a constraint of a random variable, so that large constraints are not outnumbered by small ones.
func (p *picker) takeScopes() {
	const mostStarts = 3
	for range mostStarts {
		of := p.scopesOf[p.anyOf(p.decisions)]
		if len(of) == 0 {
			continue
		}
		for at := int(of[p.random.IntN(len(of))]); at < len(p.scopes) && !p.full(); at++ {
			p.takeSome(p.scopes[at], p.wanted)
		}
	}
}

func (p *picker) takeWindow(values []int64) {
	p.sorted = append(p.sorted[:0], p.starts...)
	if len(p.starts) == 0 {
		p.sorted = append(p.sorted, p.decisions...)
	}
	p.random.Shuffle(len(p.sorted), func(i, j int) { p.sorted[i], p.sorted[j] = p.sorted[j], p.sorted[i] })
	slices.SortFunc(p.sorted, func(a, b ground.VarID) int { return cmp.Compare(values[a], values[b]) })
	p.work += int64(10 * len(p.sorted))
	if len(p.starts) > 0 {
		p.takeSome(p.sorted, p.wanted)
	} else {
		p.takeRuns(p.sorted)
	}
}

// takeBlocks takes whole blocks, or the same stretch of more of them.
func (p *picker) takeBlocks() {
	part := 1 / float64(1+p.random.IntN(3))
	from := p.random.Float64() * (1 - part)
	for _, i := range p.random.Perm(len(p.blocks)) {
		block := p.blocks[i]
		first := int(from*float64(len(block)) + 0.5)
		for _, v := range block[first:min(first+int(part*float64(len(block)))+1, len(block))] {
			p.take(v)
		}
		if p.full() {
			return
		}
	}
}
