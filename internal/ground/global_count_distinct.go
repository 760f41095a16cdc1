package ground

// CountDistinct returns the number of different items among those that are present.
func (b *Builder) CountDistinct(items ...Item) *Expr {
	width, args := itemArgs(items)
	if len(args) == 0 {
		return b.Const(0)
	}
	return b.global(Expr{Op: OpCountDistinct, Val: int64(width)}, args)
}

type countDistinct struct{}

func (countDistinct) Traits() Traits {
	return Traits{Name: "count_distinct", Noun: "count of different items", Numeric: true}
}

func (countDistinct) value(e *Expr, values []int64) int64 {
	_, different := e.tally(values)
	return int64(different)
}

func (countDistinct) bounds(e *Expr, _ []Interval) (Interval, bool) {
	return Interval{0, int64(e.itemCount())}, true
}

func (countDistinct) parts(e *Expr) float64 { return 2 * pairsAmong(e.itemCount()) * float64(e.Val) }

// decompose counts the values that are taken if there are few, which propagates better,
// and otherwise the items that differ from all before them.
func (countDistinct) decompose(d *Decomposer, e *Expr) *Expr {
	items := e.Items()
	var counted []*Expr
	if candidates, few := FewValues(items, d.hull); few {
		for value := range candidates.Values() {
			if !d.afford(len(items)) {
				break
			}
			counted = append(counted, d.Or(d.Takers(items, value)...))
		}
		return d.Sum(0, counted...)
	}
	for i := 0; i < len(items) && d.afford(i); i++ {
		isFirst := []*Expr{items[i].Present}
		for _, earlier := range items[:i] {
			isFirst = append(isFirst, d.Or(d.Not(earlier.Present), d.Differ(earlier.Values, items[i].Values)))
		}
		counted = append(counted, d.And(isFirst...))
	}
	return d.Sum(0, counted...)
}

// Takers returns, for each single item, the test that it is present and has the value.
func (b *Builder) Takers(items []Item, value int64) []*Expr {
	takers, constant := make([]*Expr, len(items)), b.Const(value)
	for i, item := range items {
		takers[i] = b.And(item.Present, b.Binary(OpEq, item.Values[0], constant))
	}
	return takers
}

// FewValues returns the values that single items may take, if there are not many more of them than items.
func FewValues(items []Item, hull func(*Expr) Interval) (values Domain, few bool) {
	const valuesPerItem = 2
	if len(items[0].Values) > 1 {
		return nil, false
	}
	ranges := make([]Interval, len(items))
	for i, item := range items {
		ranges[i] = hull(item.Values[0])
	}
	values = Union(ranges)
	return values, values.Size() <= valuesPerItem*int64(len(items))
}
