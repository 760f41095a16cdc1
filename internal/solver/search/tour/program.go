package tour

import (
	"cmp"
	"slices"

	"github.com/cspc-lang/cspc/internal/solver/search/simplex"
)

// An edge may be in a tour that is shorter than the best so far.
type edge struct {
	u, v    int32
	column  int32 // in the linear program, or simplex.Dropped
	lo, hi  int8
	cost    int64
	reduced int64 // by the last certificate, in its scale
}

// A program is the linear program on some of the edges. Its rows are the degree of each town, and then the cuts.
type program struct {
	towns    int
	edges    []edge
	incident [][]int32 // by town, its edges
	dearest  int64     // the largest magnitude of a cost

	lp      *simplex.Program
	columns []int32 // the edge of each
	cuts    []*cut
	steps   int64 // work not yet charged

	inside      []bool // scratch, by town
	multipliers []simplex.Entry
}

// degreeRows returns the number of towns, each counted as an exit and an entrance if costs are asymmetric.
func degreeRows(im *improver) int {
	if im.symmetric {
		return len(im.costs)
	}
	return 2 * len(im.costs)
}

// newProgram starts with the edges that the improver favours, and those of its tour.
func newProgram(im *improver) *program {
	n := int32(len(im.costs))
	p := &program{towns: degreeRows(im)}
	entrance := int32(p.towns) - n // of the first town
	var costs []float64
	add := func(e edge, favoured bool) {
		e.column, e.hi, p.dearest = simplex.Dropped, 1, max(p.dearest, e.cost, -e.cost)
		if favoured {
			e.column, p.columns, costs = int32(len(costs)), append(p.columns, int32(len(p.edges))), append(costs, float64(e.cost))
		}
		p.edges = append(p.edges, e)
	}
	favours := func(i, j int32) bool { return im.next(i, true) == j || slices.Contains(im.near[i], j) }
	for i := range n {
		for j := range n {
			switch cost := im.costs[i][j]; {
			case i == j && !im.symmetric:
				add(edge{u: i, v: entrance + i, lo: 1}, true)
			case cost != Forbidden && (i < j || !im.symmetric):
				add(edge{u: i, v: entrance + j, cost: cost}, favours(i, j) || im.symmetric && favours(j, i))
			}
		}
	}
	degrees := slices.Repeat([]simplex.Row{{Lo: 2, Hi: 2}}, p.towns)
	for j, at := range p.columns {
		for _, town := range [2]int32{p.edges[at].u, p.edges[at].v} {
			degrees[town].Entries = append(degrees[town].Entries, simplex.Entry{At: int32(j), Value: 1})
		}
	}
	p.lp, p.inside = simplex.New(degrees, costs), make([]bool, p.towns)
	for _, at := range p.columns {
		p.setBounds(at, p.edges[at].lo, 1)
	}
	p.index()
	return p
}

func (p *program) index() {
	p.incident = make([][]int32, p.towns)
	for at, e := range p.edges {
		p.incident[e.u], p.incident[e.v] = append(p.incident[e.u], int32(at)), append(p.incident[e.v], int32(at))
		if e.column != simplex.Dropped {
			p.columns[e.column] = int32(at)
		}
	}
	p.steps += int64(3 * len(p.edges))
}

func (p *program) setBounds(at int32, lo, hi int8) {
	e := &p.edges[at]
	e.lo, e.hi = lo, hi
	if e.column != simplex.Dropped {
		p.lp.SetBounds(int(e.column), float64(lo), float64(hi))
	}
}

func (p *program) mark(set []int32, inside bool) {
	for _, town := range set {
		p.inside[town] = inside
	}
}

// eachEdgeIn visits each edge once for each set of the cut that has both its ends.
func (p *program) eachEdgeIn(c *cut, visit func(*edge)) {
	for _, set := range c.sets {
		p.mark(set, true)
		for _, town := range set {
			p.inside[town] = false
			p.steps += int64(1 + len(p.incident[town])/3)
			for _, at := range p.incident[town] {
				if e := &p.edges[at]; p.inside[e.u^e.v^town] {
					visit(e)
				}
			}
		}
	}
}

func (p *program) addCut(c *cut) {
	row, places := simplex.Row{Hi: float64(c.most)}, make([]int32, len(p.columns))
	p.eachEdgeIn(c, func(e *edge) {
		if e.column == simplex.Dropped {
			return
		}
		if places[e.column] == 0 {
			row.Entries = append(row.Entries, simplex.Entry{At: e.column})
			places[e.column] = int32(len(row.Entries))
		}
		row.Entries[places[e.column]-1].Value++
	})
	c.idle, c.inUse, p.cuts = 0, true, append(p.cuts, c)
	p.lp.AddRow(row)
}

func (p *program) addColumn(at int32) {
	e := &p.edges[at]
	entries := []simplex.Entry{{At: e.u, Value: 1}, {At: e.v, Value: 1}}
	for i, c := range p.cuts {
		if count := c.coefficient(e.u, e.v); count > 0 {
			entries = append(entries, simplex.Entry{At: int32(p.towns + i), Value: float64(count)})
		}
		p.steps += int64(2 * len(c.sets))
	}
	e.column, p.columns = int32(len(p.columns)), append(p.columns, at)
	p.lp.AddColumn(float64(e.cost), entries)
	p.setBounds(at, e.lo, e.hi)
}

// drop takes the cuts that have long been slack out of the linear program, and the unwanted edges as far as it can.
func (p *program) drop(unwanted func(*edge) bool) {
	rows, columns := p.lp.Drop(
		func(row int) bool { return row >= p.towns && p.cuts[row-p.towns].idle > longestIdle },
		func(column int) bool { return unwanted(&p.edges[p.columns[column]]) })
	for i, c := range p.cuts {
		c.inUse = rows[p.towns+i] != simplex.Dropped
	}
	for column, at := range p.columns {
		p.edges[at].column = columns[column]
	}
	p.cuts, p.columns = simplex.Compact(p.cuts, rows[p.towns:]), simplex.Compact(p.columns, columns)
}

// longestIdle is the number of solutions for which a cut may be slack and stay.
const longestIdle = 5

func (p *program) ageCuts() {
	const batch = 10
	stale := 0
	for i, c := range p.cuts {
		c.idle++
		if p.lp.Tight(p.towns + i) {
			c.idle = 0
		} else if c.idle > longestIdle {
			stale++
		}
	}
	if stale >= batch {
		p.drop(func(*edge) bool { return false })
	}
}

// price brings in the edges that weaken the certificate most, and reports whether there were any.
func (p *program) price(proof certificate) bool {
	const negligible = 1 << 12 // parts of a unit of cost
	var wanted []int32
	for at, e := range p.edges {
		if e.column == simplex.Dropped && e.hi == 1 && e.reduced < -proof.weight/negligible {
			wanted = append(wanted, int32(at))
		}
	}
	slices.SortFunc(wanted, func(a, b int32) int { return cmp.Compare(p.edges[a].reduced, p.edges[b].reduced) })
	p.steps += int64(len(p.edges)/4 + 10*len(wanted))
	for _, at := range wanted[:min(len(wanted), p.towns)] {
		p.addColumn(at)
	}
	return len(wanted) > 0
}

// eliminate forgets the edges that are fixed at 0, which must be for good.
func (p *program) eliminate() {
	p.drop(func(e *edge) bool { return e.hi == 0 })
	p.edges = slices.DeleteFunc(p.edges, func(e edge) bool { return e.hi == 0 && e.column == simplex.Dropped })
	p.index()
}
