package unroll

import (
	"fmt"
	"slices"

	"github.com/cspc-lang/cspc/internal/util/wording"
	"github.com/cspc-lang/cspc/lang/ast"
)

func (u *unroller) param(s *ast.Param) {
	symbol := u.Names.Of(s.Name)
	if symbol != nil && symbol.Text {
		u.declare(s.Name, u.asText(func() value { return u.paramValue(s) }))
		return
	}
	u.declare(s.Name, u.paramValue(s))
	if symbol != nil && u.origins[symbol] != "" {
		u.readIfNoMember(&u.values[symbol.Index])
	}
}

func (u *unroller) paramValue(s *ast.Param) value {
	v, given := u.given(s)
	elementwise := slices.ContainsFunc(s.Indices, func(index *ast.Index) bool { return index.Name != nil })
	switch {
	case given && s.Value != nil:
		var like value
		u.dryly(func() { like = u.ownValue(s, elementwise) })
		v = u.conformed(u.shaped(s, 0, &v), like, s)
	case given:
		v = u.shaped(s, 0, &v)
	default:
		v = u.ownValue(s, elementwise)
	}
	return v
}

// ownValue evaluates the value that the model gives a param.
func (u *unroller) ownValue(s *ast.Param, elementwise bool) value {
	if elementwise {
		return u.shaped(s, 0, nil)
	}
	var v value
	if call := u.Names.SheetCall(s.Value); call != nil {
		v = u.sheetValue(call, s.Indices)
	} else {
		v = u.constantOf(s)
	}
	return u.shaped(s, 0, &v)
}

func (u *unroller) constantOf(s *ast.Param) value {
	if u.symbolicOutput != nil {
		return u.eval(s.Value)
	}
	return u.needConstant(u.eval(s.Value), s.Value, "a param", "to name an expression over variables, use `def`")
}

// indexSet evaluates one dimension of a declaration. Unless known, the axis has only its type.
func (u *unroller) indexSet(index *ast.Index) (a axis, known bool) {
	v := u.needConstant(u.eval(index.Set), index.Set, "an index set", "")
	if v.braced() {
		v = u.asSet(v, index.Set, nil)
	}
	if v.kind == kindInterval {
		u.decimalEnd(v, index.Set)
		return axis{loose: true}, false
	}
	if v.kind != kindSet || v.set().kind == kindTruth {
		u.mismatch(v, index.Set, "a range or an enum as the index set", countingHelp(v))
		return axis{loose: true}, false
	}
	s := v.set()
	a = axis{first: 1, enum: s.enum, loose: s.kind == kindAny || s.kind == kindWord}
	switch {
	case !v.known || !u.ordered(v, index.Set).known:
		return a, false
	case len(s.domain) > 1:
		u.fault(index.Set, codeType, "", "an index set is a range or an enum, but %s has gaps", s.text())
		return a, false
	case len(s.domain) == 1:
		a.first, a.len = s.domain.Min(), s.domain.Size()
	}
	a.loose = false
	return a, true
}

// decimalEnd reports the end that keeps a constant range from being one of integers.
func (u *unroller) decimalEnd(interval value, at ast.Expr) {
	end := interval.ref.(*ends).lo
	if end.kind != kindDecimal {
		end = interval.ref.(*ends).hi
	}
	problem := u.problem(at, codeType, "", "an index set needs whole numbers at its ends, but this is %s", end.text(u.model))
	if _, fromData := end.source(); !fromData {
		problem.Message = fmt.Sprintf("an index set needs whole numbers at its ends, but one is %s", end.text(u.model))
	}
	u.report(u.blamed(problem, end, "it is used here"))
}

// at returns the i-th index of an axis, counted from 0.
func (a axis) at(i int64) value {
	switch {
	case a.loose:
		return value{}
	case a.enum != nil:
		return a.enum.all.item(a.first + i)
	}
	return integer(a.first + i)
}

// shaped gives a value the param's index sets from one dimension on. If given is nil, it evaluates each element.
func (u *unroller) shaped(s *ast.Param, dimension int, given *value) value {
	if dimension == len(s.Indices) {
		if given == nil {
			return u.constantOf(s)
		}
		return *given
	}
	index := s.Indices[dimension]
	a, known := u.indexSet(index)
	if given != nil {
		list := u.listFor(s, index, *given, a, known)
		given = &list
		if list.known && dimension == len(s.Indices)-1 {
			return u.reindexed(list, a)
		}
	}
	outer := len(u.bound)
	defer func() { u.bound = u.bound[:outer] }()
	var name pattern
	if index.Name != nil {
		name = u.pattern(index.Name)
	}
	if !known || a.len == 0 || u.dry > 0 || given != nil && !given.known {
		// No element can be made, but their type can be found.
		result := u.newArray(a)
		if given != nil {
			like := given.sample()
			given = &like
		}
		u.bind(&name, a.at(0).blurred())
		u.dryly(func() { result.sample = u.shaped(s, dimension+1, given).blurred() })
		list := result.list()
		list.known = known && a.len == 0 && u.dry == 0
		return list
	}
	u.room(a.len, index)
	b := listBuilder{at: s}
	for i := range a.len {
		u.spend(1)
		u.bind(&name, a.at(i))
		var part *value
		if given != nil {
			item := given.stored(i)
			part = &item
		}
		element := u.shaped(s, dimension+1, part)
		if given != nil && !element.known {
			// One row of the wrong shape speaks for the rest.
			return value{}
		}
		if i == 0 && element.kind == kindList && dimension+1 < len(s.Indices) && !u.dependent(s.Indices[dimension+1:]) {
			u.room(a.len*element.weight(), s)
		}
		u.append(&b, element)
	}
	return u.reindexed(u.finishList(&b), a)
}

// dependent reports whether an index set mentions a local name, such as an earlier index.
func (u *unroller) dependent(indices []*ast.Index) (found bool) {
	for _, index := range indices {
		ast.Inspect(index.Set, func(node ast.Node) bool {
			if name, ok := node.(*ast.Name); ok && slices.Contains(u.bound, u.Names.Of(name)) {
				found = true
			}
			return !found
		})
	}
	return found
}

// listFor checks that a value is a list with an item for each index.
func (u *unroller) listFor(s *ast.Param, index *ast.Index, v value, a axis, known bool) value {
	var at ast.Node = s.Name
	if s.Value != nil {
		at = s.Value
	}
	if v.kind == kindSet || v.braced() {
		v = u.ordered(v, index.Set)
	}
	if v.kind == kindSet {
		b := listBuilder{at: at}
		u.each(v, func(item value) { u.append(&b, item) })
		v = u.finishList(&b)
	}
	if v.kind == kindList && known {
		v = u.keyed(v, a, index)
	}
	switch {
	case v.kind == kindAny:
		return v
	case v.kind != kindList:
		help := fmt.Sprintf("to give every element one value, name the index: `param %s[i in ...] = ...`", s.Name.Text)
		if _, fromData := v.source(); fromData {
			help = ""
		}
		problem := u.problem(at, codeShape, help, "`%s` needs a list here, but this is %s", s.Name.Text, article(v.typeName()))
		return u.report(u.blamed(problem, v, "the param is declared here"))
	case !known:
		return v.blurred()
	case v.known && v.len() != a.len:
		problem := u.problem(at, codeShape, "", "`%s` needs %s here, one for each of %s, but has %d", s.Name.Text, wording.Count(a.len, "item"), a.text(), v.len())
		if _, fromData := v.source(); fromData {
			problem.Location = u.at(index)
		}
		return u.raise(u.blamed(problem, v, "the index set is stated here"))
	}
	return v
}

// conformed checks a value from data against the type of the default that it overrides.
func (u *unroller) conformed(v, like value, s *ast.Param) value {
	var fits bool
	switch {
	case !v.known || like.kind == kindAny:
		return v
	case like.kind == kindSet && v.kind == kindList:
		if like.set().kind == kindAny && v.sample().kind == kindList {
			return v
		}
		return u.asSet(v, s.Value, like.set().enum)
	case like.kind == kindList && v.kind == kindList:
		return u.conformedItems(v, like, s)
	case like.kind == kindMember:
		return u.member(v, like.enum(), s.Value)
	case like.kind == kindWord && v.origin().maySpell():
		v.kind, fits = kindWord, v.origin().names != nil
	case like.kind == kindWord, like.kind == kindTruth:
		fits = v.kind == like.kind
	case like.numeric() || like.kind == kindInfinity:
		if read, ok := v.reading(); ok {
			v = read
		}
		fits = v.numeric()
	}
	if fits || v.kind == kindWildcard {
		return v
	}
	wanted := like.typeName()
	if like.numeric() && like.kind != kindTruth {
		wanted = "number"
	}
	problem := u.problem(s.Value, codeDataValue, "", "`%s` needs %s here, as in its default, but this is %s", s.Name.Text, article(wanted), article(v.typeName()))
	return u.report(u.blamed(problem, v, "the default is here"))
}

func (u *unroller) conformedItems(v, like value, s *ast.Param) value {
	item, checked := like.sample(), v.len()
	if v.cells() != nil {
		checked = min(checked, 1)
	}
	for i := range checked {
		u.spend(1)
		conformed := u.conformed(v.stored(i), item, s)
		if !conformed.known {
			return value{}
		}
		if items := v.array().items; items != nil {
			items[i] = conformed
		}
	}
	if like.braced() && v.part == 0 && item.kind == kindList {
		v.array().braces = true
		return u.equalRows(v, s.Value)
	}
	return v
}
