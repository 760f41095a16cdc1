package local

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
)

// mostPairs is the size up to which a global is taken apart into pairs, which each get a weight of their own.
const mostPairs = 5000

// require adds a root for each part of a constraint.
func (c *compiler) require(e *ground.Expr) {
	e = c.simplified(e)
	switch {
	case e.IsConst(1) || c.meter.Err() != nil:
	case e.Op == ground.OpAnd && !c.tabulable(e):
		for _, part := range e.Args {
			c.require(part)
		}
	default:
		c.addRoot(c.violation(e))
	}
}

// simplified moves a negation inwards, and takes a small pairwise global apart.
func (c *compiler) simplified(e *ground.Expr) *ground.Expr {
	b := &c.build
	switch {
	case e.Op == ground.OpNot && (e.Args[0].Op == ground.OpAnd || e.Args[0].Op == ground.OpOr):
		var parts []*ground.Expr
		for _, part := range e.Args[0].Args {
			parts = append(parts, b.Not(part))
		}
		if e.Args[0].Op == ground.OpAnd {
			return b.Or(parts...)
		}
		return b.And(parts...)
	case e.Op == ground.OpNot && e.Args[0].Op == ground.OpInSet:
		return b.InSet(e.Args[0].Args[0], e.Args[0].Set.Complement())
	case e.IsGlobal() && e.Op != ground.OpAllDifferent && e.Op.Global().Traits().Pairwise && e.DecompositionSize() <= mostPairs:
		d := ground.Decomposer{Builder: b, Meter: c.meter, Bounds: c.rangeOf, Define: func(e *ground.Expr) *ground.Expr { return e }}
		return d.Decompose(e)
	}
	return e
}

func (c *compiler) rangeOf(v ground.VarID) ground.Interval { return c.ranges[v] }

// isPlain reports whether a truth value is no nearer to holding at some values than at others.
func (c *compiler) isPlain(e *ground.Expr) bool {
	return e.Op == ground.OpVar || e.Op == ground.OpNe || e.Op == ground.OpNot && e.Args[0].Op == ground.OpVar || c.tabulable(e)
}

// violation returns a new node that is 0 where e holds, and elsewhere says how far it is from that.
func (c *compiler) violation(e *ground.Expr) int32 {
	e = c.simplified(e)
	if global, limit, ok := c.build.AsLimit(e); ok && global.Op == ground.OpCumulative {
		return c.overload(global, limit)
	}
	switch {
	case c.tabulable(e) || c.meter.Err() != nil:
	case e.Op == ground.OpAnd:
		f := &form{}
		for _, id := range c.each(e.Args, c.violation) {
			f.children = append(f.children, edge{1, id, multiple})
		}
		return c.shape(linear, f, 0, 0)
	case e.Op == ground.OpOr && slices.ContainsFunc(e.Args, func(option *ground.Expr) bool { return !c.isPlain(option) }):
		var options []edge
		for _, id := range c.each(e.Args, c.violation) {
			options = append(options, edge{0, id, argument})
		}
		return c.fill(c.cell(0), node{shape: computed}, options, nearestOption{})
	case e.Op == ground.OpIf:
		return c.selection(e.Args[0], 0, []int32{c.violation(e.Args[2]), c.violation(e.Args[1])})
	case e.Op == ground.OpNoOverlap:
		return c.overload(e, c.build.Const(1))
	case e.Op == ground.OpAllDifferent:
		return c.repeats(e)
	case isMeasured(e):
		return c.apply(e, measureOf)
	default:
		if f, within, holdsInside := c.asRange(e); f != nil && holdsInside {
			return c.shape(distance, f, within.Lo, within.Hi)
		} else if f != nil {
			return c.shape(inside, f, within.Lo, within.Hi)
		}
	}
	return c.shape(distance, c.sumOf(e), 1, 1)
}

func (c *compiler) overload(e, limit *ground.Expr) int32 {
	withLimit := *e
	withLimit.Args = append(slices.Clone(e.Args), limit)
	return c.apply(&withLimit, func(shallow *ground.Expr) function {
		last := len(shallow.Args) - 1
		limit := shallow.Args[last]
		shallow.Args = shallow.Args[:last]
		return &overload{tasks: shallow.Tasks(), limit: limit}
	})
}

// repeats counts the items that equal an earlier one, with a cell for each value if they are few enough.
func (c *compiler) repeats(e *ground.Expr) int32 {
	const cellsPerItem = 16
	all := ground.Interval{Lo: ground.PosInf, Hi: ground.NegInf}
	for _, arg := range e.Args {
		within, _ := arg.Range(c.rangeOf)
		all = ground.Interval{Lo: min(all.Lo, within.Lo), Hi: max(all.Hi, within.Hi)}
	}
	if uint64(all.Hi-all.Lo) > uint64(cellsPerItem*len(e.Args)) {
		return c.apply(e, measureOf)
	}
	items, n := c.each(e.Args, c.number), node{shape: linear, lo: all.Lo, hi: all.Hi}
	offset, children := int64(len(c.nodes))-all.Lo, make([]edge, len(items))
	for range all.Hi - all.Lo + 1 {
		c.cell(0)
	}
	for i, id := range items {
		count := &c.values[offset+c.values[id]]
		n.sum += bit(*count > 0)
		*count++
		children[i] = edge{offset, id, tally}
	}
	return c.fill(c.cell(0), n, children, nil)
}
