package column

import (
	"math"
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/ground/blocks"
	"github.com/cspc-lang/cspc/internal/solver/search/diagram"
	"github.com/cspc-lang/cspc/internal/solver/search/subsolver"
)

// A reformulation is a problem as a diagram for each block, and rows that link them (Dantzig and Wolfe).
// In the diagrams' labels, sum 0 is the cost and sum r+1 is row r. It may leave out some linking constraints.
type reformulation struct {
	diagrams []*diagram.Diagram
	rows     []row
	ceiling  int64 // no solution costs more
	// mostPrice keeps every sum of scaled prices and costs within diagram.MostCost.
	mostPrice int64
	mostArcs  int // in one diagram
	leftOut   int // constraints
}

const (
	costSum  = 0
	mostCost = 1 << 40 // in magnitude, of all terms together
	// Prices are whole multiples of 1/priceScale, so that bounds are worked out in integers.
	priceScale = 1 << 14

	mostTableCells    = 1 << 22 // of all rows
	quickArcs         = 30_000  // in a diagram that is searched faster than its resources would be
	bytesPerArc       = 48      // with the copies that dives and branches make
	mostArcs          = 1 << 20 // in one diagram
	mostCompilerBytes = 1 << 27
)

type reformulator struct {
	*reformulation
	*subsolver.Context
	sumReader
	layers
	blockOf []int32
	parts   []part
	rowOf   map[string]int
	scope   []ground.VarID

	costMagnitude, rowMagnitude float64
	tableCells                  int64
}

// A part is what is known of a block before it is compiled.
type part struct {
	vars        []ground.VarID
	constraints []ground.Constraint
	outputs     []diagram.Output
}

// reformulate returns nil if the problem does not suit, or the meter stops.
func reformulate(c *subsolver.Context, split *blocks.Split) *reformulation {
	p := c.Problem
	if slices.ContainsFunc(p.Vars, func(v ground.Var) bool {
		return len(v.Domain) == 0 || uint64(v.Domain.Max()-v.Domain.Min()) >= diagram.MostValues
	}) || slices.ContainsFunc(p.Constraints, func(c ground.Constraint) bool { return len(c.Scope) == 0 }) {
		return nil
	}
	r := &reformulator{
		reformulation: &reformulation{}, Context: c, sumReader: sumReader{meter: c.Meter, problem: p, atomIDs: map[string]int32{}},
		layers: make(layers, len(p.Vars)), blockOf: slices.Clone(split.BlockOf), rowOf: map[string]int{},
	}
	r.divide(split)
	for _, i := range split.LinkingConstraints {
		before, link := r.leftOut, &p.Constraints[i]
		r.link(link.Expr)
		if held := link.Instance < 0 && link.Expr.Op == ground.OpLe; held && c.Optimise && r.leftOut > before && !r.penalise(link.Expr) {
			return nil
		}
		// Rows that say little of most links would give neither solutions nor bounds.
		if r.leftOut > len(split.LinkingConstraints)/2 || c.Meter.Err() != nil {
			return nil
		}
	}
	if c.Optimise && !r.addObjective() || !r.compile() {
		return nil
	}
	r.mostPrice = int64(float64(diagram.MostCost/4) / max(r.rowMagnitude, 1))
	return r.reformulation
}

// divide makes a part of each block and of each shared variable, and orders its layers.
func (r *reformulator) divide(split *blocks.Split) {
	for _, vars := range split.Blocks {
		r.parts = append(r.parts, part{vars: vars})
	}
	for _, v := range split.Shared {
		r.blockOf[v], r.parts = int32(len(r.parts)), append(r.parts, part{vars: []ground.VarID{v}})
	}
	for _, c := range r.Problem.Constraints {
		if !split.Links(c.Scope) {
			own := &r.parts[r.blockOf[c.Scope[0]]]
			own.constraints = append(own.constraints, c)
		}
	}
	for i := range r.parts {
		own := &r.parts[i]
		var scopes [][]ground.VarID
		for _, c := range own.constraints {
			if len(c.Scope) > 1 && 2*len(c.Scope) <= len(own.vars) && (len(scopes) == 0 || !slices.Equal(c.Scope, scopes[len(scopes)-1])) {
				scopes = append(scopes, c.Scope)
			}
		}
		own.vars = r.arrange(own.vars, scopes)
		r.Meter.Spend(int64(2*len(own.constraints) + 20*len(scopes)))
	}
}

// inOneBlock reports whether e has variables, and all of one block. It leaves them in r.scope.
func (r *reformulator) inOneBlock(e *ground.Expr) bool {
	r.scope = e.AppendScope(r.scope[:0])
	return len(r.scope) > 0 && !slices.ContainsFunc(r.scope, func(v ground.VarID) bool { return r.blockOf[v] != r.blockOf[r.scope[0]] })
}

// isShort reports whether e lies in one block and spans at most half of it, so that a diagram can follow it cheaply.
func (r *reformulator) isShort(e *ground.Expr) bool { return r.inOneBlock(e) && r.shortScope(r.scope) }

func (r *reformulator) shortScope(scope []ground.VarID) bool {
	const alwaysShort = 3
	return len(scope) <= alwaysShort || 2*r.reach(scope) <= len(r.parts[r.blockOf[scope[0]]].vars)
}

// link puts a linking constraint on a row, or else leaves it out.
func (r *reformulator) link(e *ground.Expr) {
	if s, function := r.read(e, true, r.inOneBlock); s != nil && r.addRow(s) {
		own := &r.rows[r.rowOf[s.key]]
		r.tabulate(s, function, func(value, holds int64) {
			if holds == 0 {
				own.costs[value-own.lowest] = forbidden
			}
		})
		return
	}
	parts := e.Args
	switch e.Op {
	case ground.OpAnd:
	case ground.OpAllDifferent:
		parts = r.atMostOnce(e.Args)
	default:
		parts = nil
	}
	if parts == nil {
		r.leftOut++
	}
	for _, part := range parts {
		r.link(part)
	}
}

// atMostOnce spells alldifferent as a count for each value, unless the values are many.
func (r *reformulator) atMostOnce(items []*ground.Expr) (counts []*ground.Expr) {
	b, all := &r.builder, ground.Interval{Lo: ground.PosInf, Hi: ground.NegInf}
	for _, item := range items {
		in, _ := item.Range(r.Problem.Hull)
		all = ground.Interval{Lo: min(all.Lo, in.Lo), Hi: max(all.Hi, in.Hi)}
	}
	const mostTests = 1 << 18
	if values := uint64(all.Hi - all.Lo); values > uint64(4*len(items)) || values*uint64(len(items)) > mostTests {
		return nil
	}
	for value := range (ground.Domain{all}).Values() {
		var takes []*ground.Expr
		for _, item := range items {
			takes = append(takes, b.Binary(ground.OpEq, item, b.Const(value)))
		}
		counts = append(counts, b.Binary(ground.OpLe, b.Sum(0, takes...), b.Const(1)))
	}
	return counts
}

// addRow gives a sum a row if it has none, and reports whether there is room for that.
func (r *reformulator) addRow(s *sum) bool {
	if _, known := r.rowOf[s.key]; known {
		return true
	}
	r.tableCells += s.Hi - s.Lo + 1
	if r.tableCells > mostTableCells {
		return false
	}
	squares := 0.0
	for _, t := range s.terms {
		_, magnitude := rangeOf(r.Problem, t)
		r.rowMagnitude += magnitude
		squares += float64(t.Coef) * float64(t.Coef)
		r.output(t, int32(len(r.rows)+1))
	}
	r.rowOf[s.key] = len(r.rows)
	r.rows = append(r.rows, row{lowest: s.Lo, costs: make([]int64, s.Hi-s.Lo+1), unit: math.Sqrt(squares / float64(len(s.terms)))})
	return true
}

func (r *reformulator) output(t ground.Monomial, sum int32) {
	r.scope = t.Atom.AppendScope(r.scope[:0])
	own := &r.parts[r.blockOf[r.scope[0]]]
	own.outputs = append(own.outputs, diagram.Output{Monomial: t, Sum: sum})
}

// compile makes the diagrams, and reports whether they all fit.
func (r *reformulator) compile() bool {
	r.mostArcs = int(min(r.Memory/bytesPerArc/int64(len(r.parts)), mostArcs))
	smallArcs := min(r.mostArcs, quickArcs)
	compiler := diagram.NewCompiler(r.Meter, r.Problem, min(r.Memory, mostCompilerBytes))
	for i := range r.parts {
		d := compiler.Compile(r.block(&r.parts[i], r.shortScope), r.mostArcs, smallArcs)
		if d == nil && r.Meter.Err() == nil {
			d = compiler.Compile(r.block(&r.parts[i], func(scope []ground.VarID) bool { return len(scope) <= 2 }), r.mostArcs, smallArcs)
		}
		if d == nil {
			return false
		}
		r.diagrams = append(r.diagrams, d)
	}
	return true
}

// block makes limits of the constraints that are not short and that bound a sum of terms that are.
func (r *reformulator) block(own *part, short func([]ground.VarID) bool) *diagram.Block {
	b := &diagram.Block{Vars: own.vars, Outputs: own.outputs}
	limitOf := map[string]int{}
	asLimit := func(e *ground.Expr) bool {
		s, function := r.read(e, false, func(atom *ground.Expr) bool { return r.inOneBlock(atom) && short(r.scope) })
		if s == nil {
			return false
		}
		in, ok := r.limits(s, function)
		if !ok || in == s.Interval {
			return ok
		}
		if k, known := limitOf[s.key]; known && max(in.Lo, b.Limits[k].Lo) <= min(in.Hi, b.Limits[k].Hi) {
			b.Limits[k].Interval = ground.Interval{Lo: max(in.Lo, b.Limits[k].Lo), Hi: min(in.Hi, b.Limits[k].Hi)}
		} else {
			limitOf[s.key], b.Limits = len(b.Limits), append(b.Limits, diagram.Limit{Terms: s.terms, Interval: in})
		}
		return true
	}
	for _, c := range own.constraints {
		if short(c.Scope) || !asLimit(c.Expr) {
			b.Constraints = append(b.Constraints, c.Expr)
		}
	}
	return b
}
