package ground

import "slices"

// An Item is a tuple that takes part in an OpUnique or an OpCountDistinct where Present holds.
// All the items of one application have the same number of values, at least one.
type Item struct {
	Present *Expr // a truth value; given to a Builder, nil stands for True
	Values  []*Expr
}

// Unique returns the test that no two items that are present are equal.
// Of single values that are always present, that is an OpAllDifferent.
func (b *Builder) Unique(items ...Item) *Expr {
	width, args := itemArgs(items)
	if len(args) <= width+1 {
		return True
	}
	var values []*Expr
	for at := 0; width == 1 && at < len(args) && args[at].Op == OpConst; at += 2 {
		values = append(values, args[at+1])
	}
	if 2*len(values) == len(args) {
		return b.AllDifferent(values...)
	}
	return b.global(Expr{Op: OpUnique, Val: int64(width)}, args)
}

// itemArgs lays out the items that may be present, each as its condition and then its values.
func itemArgs(items []Item) (width int, args []*Expr) {
	for _, item := range items {
		if present := orTrue(item.Present); !present.IsConst(0) {
			width, args = len(item.Values), append(append(args, present), item.Values...)
		}
	}
	return width, args
}

func orTrue(condition *Expr) *Expr {
	if condition == nil {
		return True
	}
	return condition
}

// Items returns the items of an OpUnique or an OpCountDistinct.
func (e *Expr) Items() []Item {
	items := make([]Item, 0, e.itemCount())
	for args := range slices.Chunk(e.Args, int(e.Val)+1) {
		items = append(items, Item{args[0], args[1:]})
	}
	return items
}

func (e *Expr) itemCount() int { return len(e.Args) / (int(e.Val) + 1) }

// tally counts the items that are present, and the different ones among them.
func (e *Expr) tally(values []int64) (present, different int) {
	rows := make([][]int64, 0, 16)
	for row := range slices.Chunk(e.evalArgs(make([]int64, 0, len(e.Args)), values), int(e.Val)+1) {
		if row[0] != 0 {
			rows = append(rows, row[1:])
		}
	}
	slices.SortFunc(rows, slices.Compare)
	return len(rows), len(slices.CompactFunc(rows, slices.Equal))
}

// Differ returns the test that two lists of equal length differ somewhere.
func (b *Builder) Differ(xs, ys []*Expr) *Expr {
	differences := make([]*Expr, len(xs))
	for i := range xs {
		differences[i] = b.Binary(OpNe, xs[i], ys[i])
	}
	return b.Or(differences...)
}

type unique struct{ predicate }

func (unique) Traits() Traits { return Traits{Name: "unique", Noun: "all different", Pairwise: true} }

func (unique) value(e *Expr, values []int64) int64 {
	present, different := e.tally(values)
	return truth(present == different)
}

func (unique) parts(e *Expr) float64 { return pairsAmong(e.itemCount()) * float64(e.Val) }

func (unique) decompose(d *Decomposer, e *Expr) *Expr {
	items := e.Items()
	return d.eachPair(len(items), func(i, j int) *Expr {
		return d.Or(d.Not(items[i].Present), d.Not(items[j].Present), d.Differ(items[i].Values, items[j].Values))
	})
}
