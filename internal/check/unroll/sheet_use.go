package unroll

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/formats/data"
	"github.com/cspc-lang/cspc/lang/ast"
)

// describeUse tells the reader what the model does with a sheet, which settles some of what its text leaves open.
func (u *unroller) describeUse(c *sheetCall, indices []*ast.Index) {
	c.query.SameEnum = u.sameEnum
	switch s := u.stmt.(type) {
	case *ast.Enum:
		c.query.Use, c.query.Enum = data.AsMembers, s.Name.Text
	case *ast.Param:
		if s.Value == c.Call && len(c.query.Headings) == 0 && u.onlyFlattened(s) {
			c.query.Use = data.AsCells
		}
	}
	if len(indices) > 0 {
		c.query.DataColumns = u.dataColumns(c, indices[0])
	}
}

// onlyFlattened reports whether a param is used, but only as the whole argument of a function that flattens it.
func (u *unroller) onlyFlattened(s *ast.Param) bool {
	symbol, flattened := u.Names.Of(s.Name), 0
	u.eachBuiltinCall(func(call *ast.Call) {
		if len(call.Args) == 1 && u.Names.Of(call.Args[0]) == symbol && slices.Contains([]string{"sum", "min", "max"}, call.Func.Text) {
			flattened++
		}
	})
	return symbol != nil && flattened > 0 && flattened == len(symbol.Uses)
}

func (u *unroller) eachBuiltinCall(visit func(*ast.Call)) {
	for _, statement := range u.Tree.Statements {
		ast.Inspect(statement, func(node ast.Node) bool {
			u.spend(1)
			if call, ok := node.(*ast.Call); ok && u.Names.Of(call.Func) == nil {
				visit(call)
			}
			return true
		})
	}
}

// dataColumns returns the headings of a sheet that params take their values from, row by row along an index set.
// Along integers, a param without index sets goes row by row too.
func (u *unroller) dataColumns(c *sheetCall, rows *ast.Index) (headings []string) {
	fixed, _ := sheetForm(c.Call)
	alike := func(a, b ast.Expr) bool { return u.written(a.Span()) == u.written(b.Span()) }
	for _, statement := range u.Tree.Statements {
		s, ok := statement.(*ast.Param)
		if !ok {
			continue
		}
		other := u.Names.SheetCall(s.Value)
		if other == nil || other.Func.Text != c.Func.Text || len(other.Args) != fixed+1 || !slices.EqualFunc(other.Args[:fixed], c.Args[:fixed], alike) {
			continue
		}
		sameRows := len(s.Indices) == 1 && alike(s.Indices[0].Set, rows.Set) || len(s.Indices) == 0 && c.query.Axes[0].Members == nil
		if heading, literal := other.Args[fixed].(*ast.String); literal && sameRows {
			headings = append(headings, heading.Value)
		}
	}
	return headings
}

// sameEnum reports whether an enum has both members: one above the statement at hand, or one that is written out anywhere.
func (u *unroller) sameEnum(a, b string) bool {
	if u.writtenIn == nil {
		u.writtenIn = enumsByWrittenMember(u.Tree)
	}
	if slices.ContainsFunc(u.writtenIn[a], func(e *ast.Enum) bool { return slices.Contains(u.writtenIn[b], e) }) {
		return true
	}
	first, second := u.names[a], u.names[b]
	return first != nil && second != nil && slices.ContainsFunc(first.members, func(member value) bool {
		_, has := second.in(member.enum())
		return has
	})
}

func enumsByWrittenMember(tree *ast.File) map[string][]*ast.Enum {
	enums := map[string][]*ast.Enum{}
	for _, statement := range tree.Statements {
		s, isEnum := statement.(*ast.Enum)
		if !isEnum {
			continue
		}
		if members, written := s.Members.(*ast.Set); written {
			for _, text := range wordsIn(members.Items) {
				enums[text] = append(enums[text], s)
			}
		}
	}
	return enums
}

// labelsOf describes a known index set to the reader of labels.
func (u *unroller) labelsOf(a axis, index *ast.Index) *data.Axis {
	labels := &data.Axis{Name: a.text(), First: a.first, Len: int(a.len)}
	if name, ok := index.Set.(*ast.Name); ok {
		labels.Name, labels.Headings = name.Text, []string{name.Text}
	}
	if e := a.enum; e != nil {
		labels.Members = append([]string{}, e.Members[a.first-1:][:a.len]...)
		labels.Headings = append(labels.Headings, e.Name)
		if e.heading != "" {
			labels.Headings = append([]string{e.heading}, labels.Headings...)
		}
	}
	return labels
}
