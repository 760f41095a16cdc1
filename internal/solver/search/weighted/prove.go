package weighted

import (
	"cmp"
	"slices"

	"github.com/cspc-lang/cspc/internal/graph"
	"github.com/cspc-lang/cspc/internal/solver/search/subsolver"
	"github.com/cspc-lang/cspc/internal/util/work"
)

type prover struct {
	*network
	context  *subsolver.Context
	coupling [][]float64 // by variable and arc, the mean of its costs
	whole    *brancher
}

// Prove is the subsolver that proves. It takes turns at branch and bound on the whole network and at bounding it
// by its parts, and favours the first while its end is in sight.
func Prove(c *subsolver.Context) error {
	const turn, favour = work.Millisecond / 10, 8
	n := newNetwork(c)
	if n == nil {
		return nil
	}
	p := newProver(c, n)
	whole, parts := work.NewTask(c.Meter.Context(), p.solveWhole), work.NewTask(c.Meter.Context(), p.boundByParts)
	defer whole.Stop()
	defer parts.Stop()
	inSight := func() bool {
		const horizon = 100 // times the work so far
		return p.whole == nil || p.whole.progress*horizon*float64(c.Elapsed()+work.Second) > float64(whole.Used())
	}
	c.Share = func() float64 {
		const near, far = 6, 0.5
		if inSight() {
			return near
		}
		return far
	}
	for partsLeft := true; ; {
		task, other := whole, parts
		if partsLeft && !inSight() {
			task, other = parts, whole
		}
		if partsLeft && other.Used()*favour < task.Used() {
			task = other
		}
		before := task.Used()
		ended := task.Advance(turn)
		if !c.Meter.Spend(1+task.Used()-before) || ended && task == whole {
			return nil
		}
		partsLeft = partsLeft && !ended
	}
}

func newProver(c *subsolver.Context, n *network) *prover {
	p := &prover{network: n, context: c, coupling: make([][]float64, len(n.arcs))}
	for x, arcs := range n.arcs {
		for _, a := range arcs {
			sum := 0.0
			for _, cost := range a.costs {
				sum += float64(cost)
			}
			p.coupling[x] = append(p.coupling[x], sum/float64(len(a.costs)))
			c.Meter.Spend(int64(len(a.costs) / 4))
		}
	}
	return p
}

// newBrancher puts the variables in order, those with the heaviest tables first, since costs flow to the front.
func (p *prover) newBrancher(m *work.Meter, vars []int32) *brancher {
	weight := map[int32]float64{}
	for _, x := range vars {
		for _, coupling := range p.coupling[x] {
			weight[x] += coupling
		}
	}
	slices.SortStableFunc(vars, func(x, y int32) int { return cmp.Compare(weight[y], weight[x]) })
	b := &brancher{state: newState(m, p.part(vars)), found: func([]int32) {}}
	b.ceiling = p.top
	return b
}

func (p *prover) solveWhole(m *work.Meter) {
	c, vars := p.context, graph.Identity(len(p.unary))
	b := p.newBrancher(m, vars)
	b.sharedCeiling = func() int64 {
		c.Stats.Nodes++
		if c.Best() == nil {
			return p.top
		}
		return c.Best().Cost - p.offset
	}
	b.found = func(inOrder []int32) {
		labelling := make([]int32, len(vars))
		for i, x := range vars {
			labelling[x] = inOrder[i]
		}
		c.Report(p.valuesOf(labelling))
	}
	if !b.propagate() {
		if m.Err() == nil {
			c.Complete()
		}
		return
	}
	c.RaiseBound(p.offset + b.bound)
	p.whole = b
	if b.search(1) {
		c.Complete()
	}
}

// A cluster is some variables, with the least that the tables among them cost.
type cluster struct {
	vars  []int32
	least int64
}

// boundByParts joins clusters two by two, and solves each union exactly. No table is in two clusters, so their optima add up
// to a bound. A union that takes too long is put off until the others have been tried, and then gets longer.
func (p *prover) boundByParts(m *work.Meter) {
	const growth = 4
	clusterOf, total := make([]*cluster, len(p.unary)), int64(0)
	for x, unary := range p.unary {
		clusterOf[x] = &cluster{[]int32{int32(x)}, slices.Min(unary)}
		total += clusterOf[x].least
	}
	for allowance := work.Millisecond; m.Err() == nil; {
		joined, pairs := false, p.pairs(m, clusterOf)
		if len(pairs) == 0 {
			return
		}
		busy := map[*cluster]bool{}
		for _, pair := range pairs {
			x, y := pair.clusters[0], pair.clusters[1]
			if busy[x] || busy[y] || m.Err() != nil {
				continue
			}
			busy[x], busy[y] = true, true
			union := &cluster{vars: slices.Concat(x.vars, y.vars)}
			if !p.solveCluster(m, union, allowance) {
				continue
			}
			for _, v := range union.vars {
				clusterOf[v] = union
			}
			joined, total = true, total+union.least-x.least-y.least
			p.context.RaiseBound(p.offset + min(total, p.top))
		}
		if !joined {
			allowance *= growth
		}
	}
}

func (p *prover) solveCluster(m *work.Meter, c *cluster, allowance int64) (solved bool) {
	m.Within(allowance, func(m *work.Meter) {
		b := p.newBrancher(m, c.vars)
		if best := p.context.Best(); best != nil {
			labelling, own := p.labellingOf(best.Values), make([]int32, len(c.vars))
			for i, x := range c.vars {
				own[i] = labelling[x]
			}
			b.ceiling = p.part(c.vars).cost(own)
			m.Spend(int64(10 * len(labelling)))
		}
		solved = b.search(1)
		c.least = b.ceiling
	})
	return solved
}

type pair struct {
	clusters [2]*cluster
	affinity float64
}

// pairs returns the clusters that tables join, those first whose variables are coupled most on average.
func (p *prover) pairs(m *work.Meter, clusterOf []*cluster) (pairs []pair) {
	places := map[[2]*cluster]int{}
	for x, arcs := range p.arcs {
		m.Spend(int64(10 * len(arcs)))
		for i, a := range arcs {
			key := [2]*cluster{clusterOf[x], clusterOf[a.to]}
			if key[0].vars[0] >= key[1].vars[0] {
				continue
			}
			if _, known := places[key]; !known {
				places[key], pairs = len(pairs), append(pairs, pair{clusters: key})
			}
			pairs[places[key]].affinity += p.coupling[x][i] / float64(len(key[0].vars)*len(key[1].vars))
		}
	}
	slices.SortStableFunc(pairs, func(a, b pair) int { return cmp.Compare(b.affinity, a.affinity) })
	return pairs
}
