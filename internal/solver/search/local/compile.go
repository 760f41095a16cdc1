package local

import (
	"cmp"
	"encoding/binary"
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/util/checked"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// widestTable is the span of a variable up to which whatever depends on it alone is looked up.
const widestTable = 64

// A compiler builds a graph. Each node has its value from the moment that it is made.
type compiler struct {
	*graph
	meter   *work.Meter
	build   ground.Builder
	ranges  []ground.Interval // by variable: all that it may be set to, or everything if it is defined
	numbers map[*ground.Expr]int32
	offsets map[string]int64 // of the tables, by content
	scratch []int64          // by variable
	key     []byte
}

// newCompiler starts with the variables at the given values.
func newCompiler(m *work.Meter, p *ground.Problem, ranges []ground.Interval, values []int64) *compiler {
	c := &compiler{
		graph: &graph{}, meter: m, ranges: ranges,
		numbers: map[*ground.Expr]int32{}, offsets: map[string]int64{}, scratch: make([]int64, len(p.Vars)),
	}
	for v, value := range values {
		c.cell(value)
		c.domains = append(c.domains, p.Vars[v].Domain)
	}
	return c
}

func (c *compiler) cell(value int64) int32 {
	c.nodes, c.values = append(c.nodes, node{}), append(c.values, value)
	c.children, c.functions = append(c.children, nil), append(c.functions, nil)
	return int32(len(c.nodes) - 1)
}

// fill makes a cell a node over some children. Its sum starts as that of the constant part.
func (c *compiler) fill(id int32, n node, children []edge, f function) int32 {
	for _, child := range children {
		n.sum += c.contribution(child, c.values[child.node])
		n.level = max(n.level, c.nodes[child.node].level+1)
	}
	c.nodes[id], c.children[id], c.functions[id] = n, children, f
	c.values[id] = c.evaluate(id)
	c.meter.Spend(int64(20 + 6*len(children)))
	return id
}

// A form is a sum that is being gathered.
type form struct {
	offset   int64
	children []edge
	unary    []ground.Monomial // each on one variable with a table
}

// soleVariable returns e's variable, if it has just one. It is given the one found so far, or -1.
func soleVariable(e *ground.Expr, found ground.VarID) (v ground.VarID, sole bool) {
	if e.Op == ground.OpVar {
		return e.Var(), found < 0 || found == e.Var()
	}
	sole = true
	for i := 0; i < len(e.Args) && sole && !e.ConstantList(); i++ {
		found, sole = soleVariable(e.Args[i], found)
	}
	return found, sole
}

// tabulable reports whether e depends on just one variable with few values.
func (c *compiler) tabulable(e *ground.Expr) bool {
	const largest = 200 // nodes
	if e.Size > largest {
		return false
	}
	v, sole := soleVariable(e, -1)
	return sole && v >= 0 && uint64(c.ranges[v].Hi-c.ranges[v].Lo) < widestTable
}

func (c *compiler) add(f *form, factor int64, e *ground.Expr) {
	switch {
	case !c.meter.Spend(4):
	case e.Op == ground.OpConst || e.Op == ground.OpSum:
		f.offset += factor * e.Val
		for _, arg := range e.Args {
			c.add(f, factor, arg)
		}
	case e.Op == ground.OpScale:
		c.add(f, factor*e.Val, e.Args[0])
	case e.Op != ground.OpVar && c.tabulable(e):
		f.unary = append(f.unary, ground.Monomial{Coef: factor, Atom: e})
	case e.Op == ground.OpNot:
		f.offset += factor
		c.add(f, -factor, e.Args[0])
	default:
		f.children = append(f.children, edge{factor, c.number(e), multiple})
	}
}

func (c *compiler) sumOf(exprs ...*ground.Expr) *form {
	f := &form{}
	for _, e := range exprs {
		c.add(f, 1, e)
	}
	return f
}

func (c *compiler) difference(x, y *ground.Expr) *form {
	f := c.sumOf(x)
	c.add(f, -1, y)
	return f
}

// collect returns the children of a form, with one table for each variable.
func (c *compiler) collect(f *form) []edge {
	variable := func(t ground.Monomial) ground.VarID {
		v, _ := soleVariable(t.Atom, -1)
		return v
	}
	slices.SortStableFunc(f.unary, func(a, b ground.Monomial) int { return cmp.Compare(variable(a), variable(b)) })
	for rest := f.unary; len(rest) > 0; {
		v := variable(rest[0])
		within := c.ranges[v]
		table := make([]int64, within.Hi-within.Lo+1, widestTable)
		for ; len(rest) > 0 && variable(rest[0]) == v; rest = rest[1:] {
			for i := range table {
				c.scratch[v] = within.Lo + int64(i)
				table[i] += rest[0].Coef * rest[0].Atom.Eval(c.scratch)
			}
			c.meter.Spend(8 + int64(len(table))*int64(rest[0].Atom.Size)/2)
		}
		f.children = append(f.children, edge{c.intern(table) - within.Lo, int32(v), lookup})
	}
	return f.children
}

func (c *compiler) intern(table []int64) (offset int64) {
	c.key = c.key[:0]
	for _, entry := range table {
		c.key = binary.AppendVarint(c.key, entry)
	}
	offset, known := c.offsets[string(c.key)]
	if !known {
		offset, c.tables = int64(len(c.tables)), append(c.tables, table...)
		c.offsets[string(c.key)] = offset
	}
	return offset
}

func (c *compiler) shape(s shape, f *form, lo, hi int64) int32 {
	return c.fill(c.cell(0), node{shape: s, sum: f.offset, lo: lo, hi: hi}, c.collect(f), nil)
}

// define makes a variable follow an expression, whose own variables must have their definitions already.
func (c *compiler) define(v ground.VarID, e *ground.Expr) {
	f := c.sumOf(e)
	c.fill(int32(v), node{shape: linear, sum: f.offset}, c.collect(f), nil)
}

// number returns a node that equals e.
func (c *compiler) number(e *ground.Expr) int32 {
	if e.Op == ground.OpVar {
		return int32(e.Val)
	}
	id, known := c.numbers[e]
	if !known {
		id = c.newNumber(e)
		c.numbers[e] = id
	}
	return id
}

func (c *compiler) newNumber(e *ground.Expr) int32 {
	if e.Op == ground.OpConst {
		return c.fill(c.cell(0), node{shape: linear, sum: e.Val}, nil, nil)
	}
	if e.Op == ground.OpSum || e.Op == ground.OpScale || e.Op == ground.OpNot || c.tabulable(e) {
		return c.shape(linear, c.sumOf(e), 0, 0)
	}
	if f, within, holdsInside := c.asRange(e); f != nil && holdsInside {
		return c.shape(inside, f, within.Lo, within.Hi)
	} else if f != nil {
		return c.shape(outside, f, within.Lo, within.Hi)
	}
	switch {
	case e.Op == ground.OpAbs:
		return c.shape(distance, c.sumOf(e.Args[0]), 0, 0)
	case e.Op == ground.OpMax && len(e.Args) == 2 && slices.ContainsFunc(e.Args, func(arg *ground.Expr) bool { return arg.IsConst(0) }):
		return c.shape(distance, c.sumOf(e.Args...), ground.NegInf, 0)
	case e.Op == ground.OpElement && !e.Args[1].ConstantList():
		return c.selection(e.Args[0], e.Val, c.each(e.Args[1].Args, c.number))
	case e.Op == ground.OpIf:
		return c.selection(e.Args[0], 0, []int32{c.number(e.Args[2]), c.number(e.Args[1])})
	}
	return c.apply(e, func(shallow *ground.Expr) function { return operation{shallow} })
}

// asRange reads a truth value as whether a sum is inside an interval, or outside. The form is nil if it is neither.
func (c *compiler) asRange(e *ground.Expr) (f *form, within ground.Interval, holdsInside bool) {
	switch e.Op {
	case ground.OpEq, ground.OpNe:
		return c.difference(e.Args[0], e.Args[1]), ground.Interval{}, e.Op == ground.OpEq
	case ground.OpLe, ground.OpLt:
		return c.difference(e.Args[0], e.Args[1]), ground.Interval{Lo: ground.NegInf, Hi: -bit(e.Op == ground.OpLt)}, true
	case ground.OpOr:
		return c.sumOf(e.Args...), ground.Interval{Lo: 1, Hi: ground.PosInf}, true
	case ground.OpAnd:
		return c.sumOf(e.Args...), ground.Interval{Lo: int64(len(e.Args)), Hi: ground.PosInf}, true
	case ground.OpInSet:
		if len(*e.Set) != 1 {
			return nil, within, false
		}
		return c.sumOf(e.Args[0]), (*e.Set)[0], true
	default:
		return nil, within, false
	}
}

func (c *compiler) each(exprs []*ground.Expr, compile func(*ground.Expr) int32) []int32 {
	ids := make([]int32, len(exprs))
	for i, e := range exprs {
		ids[i] = compile(e)
	}
	return ids
}

func (c *compiler) selection(index *ground.Expr, first int64, items []int32) int32 {
	children := []edge{{1, c.number(index), multiple}, {0, items[0], argument}} // the first is also for a bad index
	for i, id := range items[1:] {
		children = append(children, edge{int64(i + 1), id, item})
	}
	return c.fill(c.cell(0), node{shape: selection, sum: -first}, children, nil)
}

// apply adds a function of e's arguments. That is made from a copy of e in which each argument that varies is a reference to its node.
func (c *compiler) apply(e *ground.Expr, of func(shallow *ground.Expr) function) int32 {
	shallow, children := *e, []edge(nil)
	shallow.Args = slices.Clone(e.Args)
	for i, arg := range e.Args {
		if arg.Op != ground.OpConst && arg.Op != ground.OpList {
			id := c.number(arg)
			shallow.Args[i], children = c.build.Var(ground.VarID(id), ground.Int), append(children, edge{0, id, argument})
		}
	}
	return c.fill(c.cell(0), node{shape: computed}, children, of(&shallow))
}

// addRoot makes a violation count. A unit of its weight is what one child can typically do.
func (c *compiler) addRoot(violation int32) {
	if n := c.nodes[violation]; n.shape == computed || n.shape == selection || n.shape == input {
		violation = c.shape(linear, &form{children: []edge{{1, violation, multiple}}}, 0, 0)
	}
	n, unit := &c.nodes[violation], uint64(1)
	for _, child := range c.children[violation] {
		switch {
		case n.shape != distance:
		case child.link == multiple:
			unit = max(unit, checked.Magnitude(child.number))
		case child.link == lookup:
			table := c.tables[child.number+c.ranges[child.node].Lo : child.number+c.ranges[child.node].Hi+1]
			unit = max(unit, uint64(slices.Max(table)-slices.Min(table)))
		}
	}
	n.root, n.weight, c.roots = true, 1/float64(unit), append(c.roots, violation)
}

// finish links each node to its parents.
func (c *compiler) finish() *graph {
	g, levels := c.graph, int32(1)
	for id, children := range g.children {
		levels = max(levels, g.nodes[id].level+1)
		for _, child := range children {
			g.nodes[child.node].to++
		}
	}
	total := int32(0)
	for id := range g.nodes {
		n := &g.nodes[id]
		n.from, n.to, total = total, total, total+n.to
	}
	g.edges, g.waiting, g.place = make([]edge, total), make([][]int32, levels), make([]int32, len(g.nodes))
	for id, children := range g.children {
		for _, child := range children {
			n := &g.nodes[child.node]
			g.edges[n.to] = edge{child.number, int32(id), child.link}
			n.to++
		}
	}
	for _, root := range g.roots {
		g.list(root)
	}
	c.meter.Spend(int64(2 * (len(g.nodes) + len(g.edges))))
	return g
}
