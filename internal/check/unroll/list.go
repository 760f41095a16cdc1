package unroll

import (
	"math"
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/util/limits"
	"github.com/cspc-lang/cspc/internal/util/slab"
	"github.com/cspc-lang/cspc/lang/ast"
)

// An axis is the index set of one dimension of an array.
type axis struct {
	first, len int64
	stride     int64 // cells from one item to the next
	enum       *enum // if members index it
	loose      bool  // not even the type of its indices is known
}

func (a axis) last() int64 { return a.first + a.len - 1 }

func (a axis) has(index int64) bool {
	return index >= a.first && uint64(index)-uint64(a.first) < uint64(a.len)
}

// An array stores lists, tuples and tables. Its cells are ints, items or variables, or else all like
// sample. A list is a view of a part of an array, so taking a row of a matrix costs nothing.
type array struct {
	axes        []axis
	ints        []int64
	items       []value             // only with a single axis
	declaration *ground.Declaration // of the variables
	sample      value               // the type of the cells, unless there are ints or items to tell it

	origin  *origin // its place in data
	braces  bool    // written as a set or a table
	wild    bool    // there may be a ground.Any among the ints, where it always means "_"
	nesting int32
	weight  int64 // the scalars in it, however deep

	whole *derived
	parts map[[2]int64]*derived
}

// derived keeps what a list has been turned into, so that every use shares one.
type derived struct {
	set      *set
	within   *enum // that the set was made for
	table    *ground.Table
	columns  []value // the types that the table was made for
	options  *ground.Expr
	like     value  // the type of the options
	distinct value  // a table without its repeated rows
	merged   *array // with its first two axes made one
}

func (u *unroller) newArray(axes ...axis) *array {
	u.spend(stepsPerArray)
	a := u.arraySlab.New()
	a.axes, a.weight, a.nesting = u.axisSlab.Clone(axes), 1, int32(len(axes))
	for i := len(axes) - 1; i >= 0; i-- {
		a.axes[i].stride = a.weight
		a.weight *= axes[i].len
	}
	return a
}

// packed returns integers as a plain list or, if width is not 0, as rows.
func (u *unroller) packed(ints []int64, width int64) *array {
	var a *array
	if cells := int64(len(ints)); width == 0 {
		a = u.newArray(axis{first: 1, len: cells})
	} else {
		a = u.newArray(axis{first: 1, len: cells / width}, axis{first: 1, len: width})
	}
	a.ints = ints
	return a
}

// listOf returns a list that keeps items as they are.
func (u *unroller) listOf(items []value, at ast.Node) value {
	a := u.newArray(axis{first: 1, len: int64(len(items))})
	a.items = items
	list := a.list()
	for i := range items {
		item := &items[i]
		list.known, list.variable = list.known && item.known, list.variable || item.variable
		if item.kind == kindList {
			a.nesting = max(a.nesting, item.array().nesting+1)
			a.weight += item.weight()
		}
	}
	u.room(a.weight, at)
	if a.nesting > limits.Depth {
		u.refuseDepth()
	}
	if list.known {
		list.guard = u.guardOf(items)
	}
	return list
}

func (a *array) list() value {
	return value{kind: kindList, known: true, variable: a.sample.variable, ref: a}
}

func (v *value) array() *array { return v.ref.(*array) }
func (v *value) axis() *axis   { return &v.array().axes[v.part] }
func (v *value) len() int64    { return v.axis().len }
func (v *value) braced() bool  { return v.kind == kindList && v.part == 0 && v.array().braces }

// rank is how many axes of its array a list spans.
func (v *value) rank() int { return len(v.array().axes) - int(v.part) }

func (v *value) weight() int64 {
	if v.part == 0 {
		return v.array().weight
	}
	return v.len() * v.axis().stride
}

// cells returns the integers of a packed list, row after row; nil if it is not packed.
func (v *value) cells() []int64 {
	if ints := v.array().ints; ints != nil {
		end := v.n + v.len()*v.axis().stride
		return ints[v.n:end:end]
	}
	return nil
}

func (v *value) derived() *derived {
	a := v.array()
	if v.part == 0 {
		if a.whole == nil {
			a.whole = &derived{}
		}
		return a.whole
	}
	key := [2]int64{v.n, int64(v.part)}
	if a.parts[key] == nil {
		if a.parts == nil {
			a.parts = map[[2]int64]*derived{}
		}
		a.parts[key] = &derived{}
	}
	return a.parts[key]
}

// stored returns item i of a list, counted from 0. A variable has its number in n, and no expr yet.
func (v *value) stored(i int64) value {
	a := v.array()
	cell := v.n + i*a.axes[v.part].stride
	switch {
	case int(v.part)+1 < len(a.axes):
		return value{kind: kindList, known: v.known, variable: a.sample.variable, part: v.part + 1, n: cell, ref: a}
	case a.items != nil:
		return a.items[cell]
	case a.declaration != nil:
		element := a.sample
		element.known, element.n = true, int64(a.declaration.First)+cell
		return element
	case a.ints == nil:
		return a.sample
	case a.wild && a.ints[cell] == ground.Any:
		return value{kind: kindWildcard, known: true}
	case a.origin != nil:
		return value{kind: kindInteger, known: true, n: a.ints[cell], part: int32(cell), ref: a.origin}
	}
	return integer(a.ints[cell])
}

// item returns item i of a list, counted from 0.
func (u *unroller) item(list *value, i int64) value {
	item := list.stored(i)
	if item.variable && item.known && item.expr == nil && !item.collection() {
		item.expr, item.n = u.reference(list.array().declaration, ground.VarID(item.n)), 0
	}
	return item
}

// sample returns the type of the items of a list or set.
func (v *value) sample() value {
	const enough = 64
	switch v.kind {
	case kindSet:
		return v.set().item(0).blurred()
	case kindList:
	default:
		return value{}
	}
	a := v.array()
	switch {
	case v.rank() > 1 || len(a.ints) > 0 && a.origin != nil:
		return v.stored(0).blurred()
	case a.ints != nil:
		return value{kind: kindInteger}
	case len(a.items) == 0:
		return a.sample
	}
	like := a.items[0].blurred()
	for _, item := range a.items[:min(len(a.items), enough)] {
		like = join(like, item)
	}
	return like
}

// A listBuilder gathers items, and keeps integers and equal rows of them packed for as long as it can.
type listBuilder struct {
	at    ast.Node
	len   int64
	ints  []int64
	row   axis // of the packed rows; empty if the items are integers
	items []value
}

func (u *unroller) append(b *listBuilder, v value) {
	if b.items == nil && u.pack(b, &v) {
		b.len++
		u.room(int64(len(b.ints)), b.at)
		return
	}
	if b.items == nil && b.len > 0 {
		u.spend(b.len * stepsPerValue)
		list := u.finishList(b)
		b.items, b.ints = make([]value, b.len), nil
		for i := range b.items {
			b.items[i] = list.stored(int64(i))
		}
	}
	u.spend(2 * stepsPerValue)
	b.items = append(slab.Doubled(b.items), v)
	b.len++
}

func (u *unroller) pack(b *listBuilder, v *value) bool {
	if v.kind == kindInteger && v.constant() && v.n != ground.Any && b.row.len == 0 && v.notation() == nil && !v.origin().maySpell() {
		u.spend(stepsPerCell)
		b.ints = append(slab.Doubled(b.ints), v.n)
		return true
	}
	if v.kind != kindList || !v.constant() || v.rank() != 1 || v.len() == 0 || v.len() > math.MaxInt16 {
		return false
	}
	if a := v.array(); a.ints == nil || a.wild || v.braced() || a.origin.maySpell() || b.len > 0 && b.row != *v.axis() {
		return false
	}
	u.spend(v.len() * stepsPerCell)
	b.row = *v.axis()
	if cap(b.ints)-len(b.ints) < int(v.len()) {
		b.ints = slices.Grow(b.ints, len(b.ints))
	}
	b.ints = append(b.ints, v.cells()...)
	return true
}

func (u *unroller) finishList(b *listBuilder) value {
	if b.items != nil || b.len == 0 {
		return u.listOf(b.items, b.at)
	}
	a := u.packed(b.ints, b.row.len)
	if b.row.len > 0 {
		a.axes[1] = b.row
	}
	return a.list()
}
