package unroll

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/util/checked"
	"github.com/cspc-lang/cspc/lang/ast"
)

func (u *unroller) variables(s *ast.Var) {
	declared := make([]value, len(s.Items))
	for i, item := range s.Items {
		declared[i] = u.variable(item, s.Domain)
	}
	for i, item := range s.Items {
		u.declare(item.Name, declared[i])
	}
}

// reference returns a node that stands for one of a declaration's variables. Sharing
// nodes saves memory, but in a large array it would cost every later pass a cache miss.
func (u *unroller) reference(d *ground.Declaration, v ground.VarID) *ground.Expr {
	const mostShared = 4096
	if d.Len > mostShared {
		u.spend(stepsPerNode / 2)
		return u.b.Var(v, d.Kind)
	}
	if u.references[v] == nil {
		u.references[v] = u.b.Var(v, d.Kind)
	}
	return u.references[v]
}

func (u *unroller) variable(item *ast.VarItem, domain ast.Expr) value {
	outer := len(u.bound)
	axes, names, known := u.dimensions(item)
	count := u.countVariables(axes, item)
	vars, like := u.domains(domain, axes, names, count, known)
	u.bound = u.bound[:outer]

	like.variable = true
	a := u.newArray(axes...)
	a.sample = like
	if vars != nil {
		a.declaration = u.addVariables(item, domain, axes, like, vars)
	} else {
		u.incomplete = true
	}
	list := a.list()
	list.known = known
	switch {
	case len(axes) > 0:
		return list
	case vars != nil:
		like.known, like.expr = true, u.reference(a.declaration, a.declaration.First)
	}
	return like
}

// dimensions evaluates the index sets of an array, and brings the names of its indices into scope.
func (u *unroller) dimensions(item *ast.VarItem) (axes []axis, names []pattern, known bool) {
	known = u.dry == 0
	for i, index := range item.Indices {
		a, sized := axis{loose: true}, false
		if u.dependent(item.Indices[i : i+1]) {
			u.fail(index.Set, codeShape, "declare the whole rectangle, and fix the elements that you do not need",
				"an array of variables is rectangular, so an index set cannot depend on another index")
		} else {
			a, sized = u.indexSet(index)
		}
		var name pattern
		if index.Name != nil {
			name = u.pattern(index.Name)
		}
		axes, names, known = append(axes, a), append(names, name), known && sized
	}
	return axes, names, known
}

func (u *unroller) countVariables(axes []axis, item *ast.VarItem) int64 {
	count := int64(1)
	for _, a := range append([]axis{{len: 1}}, axes...) {
		var fits bool
		count, fits = checked.Mul(count, a.len)
		if !fits || count > u.Scale.Variables()-int64(len(u.model.Vars)) {
			u.refuse(item, "this takes the model past the limit of %s variables", u.Scale.Variables())
		}
	}
	return count
}

// domains evaluates the domain of each element. It returns their type too, and no variables if any is unknown.
func (u *unroller) domains(e ast.Expr, axes []axis, names []pattern, count int64, known bool) (vars []ground.Var, like value) {
	if !known || count == 0 {
		for i := range names {
			u.bind(&names[i], axes[i].at(0).blurred())
		}
		u.dryly(func() { like = u.domain(e) })
		if known {
			vars = []ground.Var{}
		}
		return vars, like.sample()
	}
	each := slices.ContainsFunc(names, func(name pattern) bool { return name.symbol != nil })
	vars = make([]ground.Var, count)
	for cell := range count {
		u.spend(1)
		if cell > 0 && !each {
			vars[cell] = vars[0]
			continue
		}
		rest := cell
		for i, a := range slices.Backward(axes) {
			u.bind(&names[i], a.at(rest%a.len))
			rest /= a.len
		}
		d := u.domain(e)
		switch item := d.sample(); {
		case like.kind == kindAny:
			like = item
		case d.known && item.kind != kindAny && (item.kind != like.kind || item.enum() != like.enum()):
			d = u.fault(e, codeType, "", "the elements of an array have one type, but this is %s and an earlier one is %s", article(item.typeName()), article(like.typeName()))
		}
		if !d.known {
			return nil, like
		}
		vars[cell].Domain = d.set().domain
	}
	return vars, unknownAs(kindInteger, like)
}

func (u *unroller) domain(e ast.Expr) value {
	v := u.needConstant(u.eval(e), e, "a domain", "give it constant bounds, and tie it to the other variable with a constraint")
	if !v.collection() {
		return u.mismatch(v, e, "a domain", "write a range such as `0..9`, a set such as `{1, 3}`, an enum, `bool`, `int` or `real`")
	}
	return u.asSet(v, e, nil)
}

func (u *unroller) addVariables(item *ast.VarItem, domain ast.Expr, axes []axis, like value, vars []ground.Var) *ground.Declaration {
	d := &ground.Declaration{
		Name: item.Name.Text, Span: item.Name.Span(), DomainSpan: domain.Span(), First: ground.VarID(len(u.model.Vars)), Len: len(vars),
	}
	switch like.kind {
	case kindTruth:
		d.Kind = ground.Bool
	case kindDecimal:
		d.Kind = ground.Real
	case kindMember:
		d.Kind, d.Enum = ground.Member, &like.enum().Enum
	default:
		d.Kind = ground.Int
	}
	for i, a := range axes {
		indices := ground.Axis{First: a.first, Len: int(a.len), Days: u.isDays(item.Indices[i].Set)}
		if set, named := item.Indices[i].Set.(*ast.Name); named {
			indices.Name = set.Text
		}
		if a.enum != nil {
			indices.Enum = &a.enum.Enum
		}
		d.Axes = append(d.Axes, indices)
	}
	for i := range vars {
		vars[i].Kind = d.Kind
	}
	if u.model.Vars == nil {
		u.model.Vars = vars
	} else {
		u.model.Vars = append(u.model.Vars, vars...)
	}
	u.references = append(u.references, make([]*ground.Expr, len(vars))...)
	u.model.Declarations = append(u.model.Declarations, d)
	return d
}
