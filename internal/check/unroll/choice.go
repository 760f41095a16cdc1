package unroll

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/lang/ast"
)

// A choice is the item of a list that a variable index selects. A choice among scalars becomes an
// element expression at once. One among lists or sets waits, and what is done to it is done to each option.
type choice struct {
	options value // a known list
	index   *ground.Expr
	live    ground.Domain // the indices that can select an option
	sparse  bool          // the other options are mere filling
}

func (v *value) choice() *choice { return v.ref.(*choice) }

func (c *choice) option(u *unroller, index int64) value {
	return u.item(&c.options, index-c.options.axis().first)
}

func (c *choice) selectable(u *unroller) []value {
	u.spend(c.live.Size() * stepsPerValue)
	options := make([]value, 0, c.live.Size())
	for index := range c.live.Values() {
		options = append(options, c.option(u, index))
	}
	return options
}

// some returns an option, or else the type that one would have.
func (c *choice) some() value {
	if len(c.live) == 0 {
		return c.options.sample()
	}
	return c.options.stored(c.live.Min() - c.options.axis().first)
}

func (c *choice) ofWords() bool { return len(c.live) > 0 && c.some().kind == kindWord }

// choose returns list[index] for a known list and a variable index.
func (u *unroller) choose(list, index value, at ast.Expr) value {
	indices := ground.Between(list.axis().first, list.axis().last())
	guard := u.both(u.both(list.guard, index.guard), u.within(index.expr, indices))
	live := u.possible(index.expr).Intersect(indices)
	if len(live) == 0 && len(indices) > 0 {
		// An option is kept for the sake of its type.
		live, guard = ground.Between(indices.Min(), indices.Min()), ground.False
	}
	return u.resolve(&choice{options: list, index: index.expr, live: live}, guard, at)
}

// either returns "if condition then a else b" as a choice.
func (u *unroller) either(condition, a, b value, at ast.Expr) value {
	options := u.listOf([]value{b, a}, at)
	options.axis().first = 0
	c := &choice{options: options, index: condition.expr, live: ground.Between(0, 1)}
	return u.resolve(c, u.guardOfChosen(c), at)
}

// resolve returns the value of a choice.
func (u *unroller) resolve(c *choice, guard *ground.Expr, at ast.Expr) value {
	v := value{kind: kindChoice, known: true, variable: true, guard: guard, ref: c}
	some := c.some()
	switch {
	case some.collection():
		return v
	case len(c.live) == 0:
		return u.undefined(some)
	case c.ofWords() && c.options.derived().options == nil && len(u.sharedEnums(c.selectable(u))) > 1:
		return v // what it is used with will decide the enum
	}
	return u.element(v, at, nil)
}

// undefined returns an item of an empty list. If nothing tells its type, it is an integer that is nowhere.
func (u *unroller) undefined(like value) value {
	if like.kind == kindAny || like.kind == kindWord {
		like.kind = kindInteger
	}
	like.guard = ground.False
	return u.computed(like, u.term(integer(1)))
}

// nowhere reports whether v is an integer that is never defined, which may stand for a value of any type.
func (v *value) nowhere() bool { return v.kind == kindInteger && v.guard == ground.False }

// element turns a choice among scalars into an expression. Its words are members of within, if that is not nil.
func (u *unroller) element(v value, at ast.Expr, within *enum) value {
	c := *v.choice()
	a := c.options.axis()
	if !c.sparse && !c.options.variable && !c.ofWords() {
		// Constants are in no scope, so all lookups can share the whole list.
		c.live = ground.Between(a.first, a.last())
	}
	made := &derived{}
	if c.live.Size() == a.len && within == nil {
		made = c.options.derived()
	}
	if made.options == nil {
		options := c.selectable(u)
		for i := 0; within != nil && i < len(options); i++ {
			options[i] = u.member(options[i], within, at)
		}
		made.like = u.alike(options, at)
		if !made.like.known {
			return made.like.varying()
		}
		made.options = u.made(u.b.List(u.spread(&c, u.terms(options))...))
	}
	like := made.like
	like.guard = v.guard
	return u.computed(like, u.build(at).Element(c.index, c.live.Min(), made.options))
}

func (v value) varying() value {
	v.variable = true
	return v
}

// spread lays out an expression for each live index, from the least to the greatest.
// The gaps repeat a neighbour, so that they add nothing to a scope.
func (u *unroller) spread(c *choice, exprs []*ground.Expr) []*ground.Expr {
	if len(c.live) == 1 {
		return exprs
	}
	var all []*ground.Expr
	for index := range c.live.Values() {
		for next := exprs[0]; int64(len(all)) <= index-c.live.Min(); {
			u.spend(stepsPerCell)
			all = append(all, next)
		}
		exprs = exprs[1:]
	}
	return all
}

// guardOfChosen returns where the option that is selected is defined.
func (u *unroller) guardOfChosen(c *choice) *ground.Expr {
	if c.options.guard == nil || len(c.live) == 0 {
		return nil
	}
	var guards []*ground.Expr
	for _, option := range c.selectable(u) {
		guards = append(guards, orTrue(option.guard))
	}
	return u.made(u.b.Element(c.index, c.live.Min(), u.made(u.b.List(u.spread(c, guards)...))))
}

// distribute applies an operation to each option of a choice. Where apply reports false, the result is undefined.
func (u *unroller) distribute(v value, at ast.Expr, apply func(option value) (value, bool)) value {
	c := v.choice()
	var results []value
	var kept []ground.Interval
	for index := range c.live.Values() {
		result, defined := apply(c.option(u, index))
		if !defined {
			continue
		}
		if !result.known {
			return result.varying()
		}
		for len(kept) > 0 && int64(len(results)) < index-kept[0].Lo {
			u.spend(stepsPerValue)
			results = append(results, result)
		}
		u.spend(stepsPerValue)
		results, kept = append(results, result), append(kept, ground.Interval{Lo: index, Hi: index})
	}
	next := &choice{options: u.listOf(results, at), index: c.index, live: ground.Union(kept), sparse: true}
	guard := v.guard
	if len(kept) == 0 {
		u.dryly(func() { next.options.array().sample, _ = apply(c.some().blurred()) })
		return u.resolve(next, ground.False, at)
	}
	next.options.axis().first = next.live.Min()
	if next.live.Size() < c.live.Size() {
		guard = u.both(guard, u.within(c.index, next.live))
	}
	return u.resolve(next, u.both(guard, u.guardOfChosen(next)), at)
}

// indexChoice returns v[index], where v is a choice among lists.
func (u *unroller) indexChoice(v, index value, at subscript) value {
	c := v.choice()
	if c.options.rank() > 1 && index.variable && len(c.live) > 0 {
		index = u.position(index, c.options.array().axes[c.options.part+1], at.index())
		if index.known {
			return u.chooseTwice(v, index, at.Lookup)
		}
	}
	lacks := func(option value) bool {
		if option.kind != kindList || !option.known || !index.constant() {
			return false
		}
		position := u.position(index, *option.axis(), at.index())
		return position.known && !option.axis().has(position.n)
	}
	// A constant index that no row has is a fault, but one that only some lack is up to the variable.
	everyRowLacks := !c.sparse && c.options.len() > 0
	for i := int64(0); everyRowLacks && i < c.options.len(); i++ {
		u.spend(1)
		everyRowLacks = lacks(c.options.stored(i))
	}
	if everyRowLacks {
		return u.index(c.options.stored(0), index, at)
	}
	return u.distribute(v, at.Lookup, func(option value) (value, bool) {
		if lacks(option) {
			return value{}, false
		}
		return u.index(option, index, at), true
	})
}

// chooseTwice makes one choice of two variable indices into a rectangular array.
func (u *unroller) chooseTwice(v, index value, at ast.Expr) value {
	c := v.choice()
	a := c.options.array()
	outer, inner := a.axes[c.options.part], a.axes[c.options.part+1]
	made := c.options.derived()
	if made.merged == nil {
		made.merged = u.newArray(append([]axis{{len: outer.len * inner.len}}, a.axes[c.options.part+2:]...)...)
		made.merged.ints, made.merged.declaration, made.merged.sample = a.ints, a.declaration, a.sample
		made.merged.origin, made.merged.wild = a.origin, a.wild
	}
	options := made.merged.list()
	options.n = c.options.n

	indices := ground.Between(inner.first, inner.last())
	columns := u.possible(index.expr).Intersect(indices)
	var live []ground.Interval
	for row := range c.live.Values() {
		u.spend(int64(len(columns)+1) * stepsPerCell)
		for _, in := range columns {
			start := (row-outer.first)*inner.len - inner.first
			live = append(live, ground.Interval{Lo: start + in.Lo, Hi: start + in.Hi})
		}
	}
	guard := u.both(u.both(v.guard, index.guard), u.within(index.expr, indices))
	b := u.build(at)
	flat := u.made(b.Sum(-inner.first, u.made(b.Scale(inner.len, u.made(b.Sum(-outer.first, c.index)))), index.expr))
	return u.resolve(&choice{options: options, index: flat, live: ground.Union(live)}, guard, at)
}

// itemwise turns a choice among equally long lists into a list of choices.
func (u *unroller) itemwise(v value, at ast.Expr) value {
	c := v.choice()
	some := c.some()
	uneven := func(option value) bool {
		return option.kind != kindList || option.braced() || option.len() != some.len()
	}
	if some.kind != kindList || slices.ContainsFunc(c.selectable(u), uneven) {
		return u.fault(at, codeNotConstant, "", "how many items this has depends on a variable")
	}
	items := make([]value, some.len())
	for i := range items {
		items[i] = u.distribute(v, at, func(option value) (value, bool) {
			if !option.known {
				return option.sample(), true
			}
			return u.item(&option, int64(i)), true
		})
	}
	return u.guarded(u.listOf(items, at), v.guard, at)
}
