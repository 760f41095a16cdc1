package unroll

import (
	"fmt"
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/lang/ast"
)

func (u *unroller) lookup(e *ast.Lookup) value {
	if a, cell := u.quickCell(e, 0); a != nil && a.declaration != nil {
		element := a.sample
		element.known, element.expr = true, u.reference(a.declaration, a.declaration.First+ground.VarID(cell))
		return element
	}
	list := u.eval(e.X)
	v := list
	for i, at := range e.Indices {
		index := u.eval(at)
		if v.kind == kindList && index.kind == kindInteger && index.constant() && v.known && v.guard == nil {
			if a := v.axis(); a.enum == nil && a.has(index.n) && !v.braced() {
				v = u.item(&v, index.n-a.first)
				continue
			}
		}
		v = u.index(v, index, subscript{e, i})
	}
	return pickedFrom(list, v)
}

// A subscript is one index of a lookup.
type subscript struct {
	*ast.Lookup
	i int
}

func (s subscript) index() ast.Expr { return s.Indices[s.i] }

// subject names what is being indexed.
func (s subscript) subject() string {
	name, named := s.X.(*ast.Name)
	switch {
	case !named:
		return "this list"
	case s.i == 0:
		return "`" + name.Text + "`"
	}
	return fmt.Sprintf("dimension %d of `%s`", s.i+1, name.Text)
}

func (u *unroller) index(v, index value, at subscript) value {
	switch {
	case v.kind == kindChoice && !v.symbolic():
		return u.indexChoice(v, index, at)
	case v.kind == kindSet && v.set().enum != nil && v.set() == v.set().enum.all:
		return u.memberAt(v, u.integral(index, at.index()), at)
	case v.kind == kindSet || v.braced() && v.sample().kind != kindList:
		return u.fail(at.X, codeType, "write a list, in square brackets", "a set cannot be indexed")
	case v.nowhere():
		return v
	case v.kind == kindAny:
		return unknown(kindAny, v, index)
	case v.kind != kindList && at.i > 0:
		return u.report(u.traced(u.problem(at.index(), codeType, "", "one index too many: what comes before it is already %s", article(v.typeName())), v))
	case v.kind != kindList:
		return u.mismatch(v, at.X, "a list or an array", "")
	}
	if v.braced() {
		v = u.ordered(v, at.X)
		if v.kind != kindList {
			return v
		}
	}
	a := *v.axis()
	if other := v.axisFor(index, at); other >= 0 {
		return u.fail(at.index(), codeType, "put the indices in the order of the declaration",
			"%s is indexed by %s; it is dimension %d that takes %s", at.subject(), a.text(), other+1, article(index.typeName()))
	}
	index = u.position(index, a, at.index())
	switch {
	case u.undefinedInSolution(v) && index.known && a.has(index.n) && len(v.array().items) > 0 && u.namesOutput(at.X):
		return v.array().items[index.n-a.first] // it may be only others that are undefined
	case !v.known && index.constant() && a.len > 0 && !a.has(index.n) && u.hasStatedIndices(at):
		u.outOfRange(index, a, at)
		return v.sample()
	case !index.known || !v.known:
		return u.itemType(v, index)
	case index.variable:
		return u.choose(v, index, at.Lookup)
	case a.has(index.n):
		return u.guarded(u.item(&v, index.n-a.first), v.guard, at.Lookup)
	}
	u.outOfRange(index, a, at)
	if v.array().declaration != nil || u.solution != nil {
		return v.sample()
	}
	return value{}
}

// axisFor returns the dimension that an index would suit, if it does not suit its own; otherwise -1.
func (v *value) axisFor(index value, at subscript) int {
	axes := v.array().axes
	if !v.known || int(v.part) != at.i || index.kind != kindMember && index.kind != kindInteger || index.origin().maySpell() || index.nowhere() {
		return -1
	}
	if axes[v.part].enum == index.enum() {
		return -1
	}
	return slices.IndexFunc(axes, func(a axis) bool { return a.enum == index.enum() })
}

// itemType returns the type of v[index], where either is unknown.
func (u *unroller) itemType(v, index value) value {
	like := v.sample()
	if a, items := v.axis(), v.array().items; index.constant() && len(items) > 0 {
		like = (value{})
		if a.has(index.n) {
			like = items[index.n-a.first].blurred()
		}
	}
	like.variable = like.variable || index.variable
	return like
}

// position returns an index as the type that an axis takes.
func (u *unroller) position(index value, a axis, at ast.Expr) value {
	switch {
	case a.loose:
		return unknown(kindAny, index)
	case a.enum != nil:
		return u.member(index, a.enum, at)
	case index.symbolic():
		if read, ok := index.reading(); ok && read.kind == kindInteger {
			return read
		}
		return u.mismatch(index, at, "an integer as the index", "to index by members, state the index set, as in `param cost[Colour] = [...]`; or use `ord(m)`")
	case index.kind == kindSet || index.kind == kindInterval:
		return u.mismatch(index, at, "an integer as the index", "for a part of a list, write `[a[i] for i in 1..3]`")
	}
	return u.integral(index, at)
}

func (u *unroller) outOfRange(index value, a axis, at subscript) {
	if u.dry > 0 {
		return
	}
	problem := u.problem(at.index(), codeIndex, "", "index %s is out of range: %s is indexed by %s", index.text(u.model), at.subject(), a.text())
	_, literal := at.index().(*ast.Int)
	switch {
	case a.len == 0:
		problem.Message = fmt.Sprintf("index %s is out of range: %s is empty", index.text(u.model), at.subject())
	case index.n == 0 && a.first == 1:
		problem.Help = "indices start at 1, not 0"
	case !literal && len(u.bound) > 0 && index.origin() == nil:
		problem.Help = "narrow the loop, or rule the case out with `where`"
	}
	u.raise(u.traced(problem, index))
}

// memberAt returns Enum[position].
func (u *unroller) memberAt(all, position value, at subscript) value {
	s := all.set()
	like := s.item(position.n)
	switch {
	case !all.known || !position.known:
		like.variable = position.variable
		return like.blurred()
	case position.variable:
		like.guard = u.both(position.guard, u.within(position.expr, s.domain))
		return u.computed(like, position.expr)
	case !s.domain.Contains(position.n):
		u.outOfRange(position, axis{first: 1, len: s.domain.Size()}, at)
		return like.blurred()
	}
	return like
}

// within returns the guard that e lies in a domain; nil if the declared domains make sure of it.
func (u *unroller) within(e *ground.Expr, domain ground.Domain) *ground.Expr {
	switch {
	case len(domain) == 0:
		return ground.False
	case len(u.hull(e).Intersect(domain.Complement())) == 0:
		return nil
	}
	return u.made(u.b.InSet(e, domain))
}
