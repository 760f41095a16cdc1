package resolve

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/cspc-lang/cspc/lang/ast"
	"github.com/cspc-lang/cspc/lang/diag"
)

func (r *resolver) newSymbol(mention ast.Expr, name string, kind Kind, node ast.Node) *Symbol {
	symbol := &Symbol{
		Name: name, Kind: kind, Index: len(r.names.Symbols), Span: mention.Span(), Stmt: r.stmt, Node: node,
		Scope: diag.Span{Start: r.stmt.Span().End, End: int32(len(r.file.Source.Text))},
	}
	r.names.Symbols = append(r.names.Symbols, symbol)
	r.names.tie(mention, symbol)
	return symbol
}

func (r *resolver) declare(name *ast.Name, kind Kind, node ast.Node) {
	if name.Text == "" {
		return
	}
	if earlier := cmp.Or(r.bare[name.Text], r.globals[name.Text]); earlier != nil {
		r.reportDuplicate(name.Span(), earlier, "")
		return
	}
	r.globals[name.Text] = r.newSymbol(name, name.Text, kind, node)
}

func (r *resolver) declareOutput(s *ast.Output) {
	if s.Name.Text == "" {
		return
	}
	if earlier := r.outputs[s.Name.Text]; earlier != nil {
		r.reportDuplicate(s.Name.Span(), earlier, "")
		return
	}
	r.outputs[s.Name.Text] = r.newSymbol(s.Name, s.Name.Text, Output, s)
}

func (r *resolver) enumMembers(enum *ast.Enum) {
	set, written := enum.Members.(*ast.Set)
	if !written {
		r.expr(enum.Members)
		return
	}
	for _, item := range set.Items {
		var text string
		switch member := item.(type) {
		case *ast.Name:
			text = member.Text
			if text == "" {
				continue
			}
			if earlier := r.globals[text]; earlier != nil {
				r.reportDuplicate(item.Span(), earlier, fmt.Sprintf("to keep both, write the member in quotes: \"%s\"", text))
			}
		case *ast.String:
			text = member.Value
		default:
			continue
		}
		namesakes := r.members[text]
		if len(namesakes) > 0 && namesakes[len(namesakes)-1].Stmt == r.stmt {
			r.reportDuplicate(item.Span(), namesakes[len(namesakes)-1], "")
			continue
		}
		symbol := r.newSymbol(item, text, Member, enum)
		r.members[text] = append(namesakes, symbol)
		if _, bare := item.(*ast.Name); bare && r.bare[text] == nil {
			r.bare[text] = symbol
		}
	}
}

// bind declares a local name. It may hide any name but those bound since the mark siblings.
func (r *resolver) bind(name *ast.Name, node ast.Node, scope diag.Span, siblings int) {
	if name.Text == "" {
		return
	}
	if earlier := r.locals[name.Text]; earlier != nil && slices.ContainsFunc(r.hidden[siblings:], func(h hiding) bool { return h.name == name.Text }) {
		r.reportDuplicate(name.Span(), earlier, "")
	}
	symbol := r.newSymbol(name, name.Text, Local, node)
	symbol.Scope = scope
	r.enter(symbol)
}

func (r *resolver) enter(local *Symbol) {
	r.hidden = append(r.hidden, hiding{local.Name, r.locals[local.Name]})
	r.locals[local.Name] = local
}

func (r *resolver) unbind(mark int) {
	for _, local := range slices.Backward(r.hidden[mark:]) {
		r.locals[local.name] = local.outer
		if local.outer == nil {
			delete(r.locals, local.name)
		}
	}
	r.hidden = r.hidden[:mark]
}
