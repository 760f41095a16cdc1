package resolve

import (
	"fmt"
	"slices"

	"github.com/cspc-lang/cspc/internal/util/wording"
	"github.com/cspc-lang/cspc/lang/ast"
	"github.com/cspc-lang/cspc/lang/diag"
)

// Penalties is the built-in function whose arguments are the labels of preferences.
const Penalties = "penalties"

const codeUnknownLabel = "unknown-label"

// Totalled returns the preferences that a call of penalties adds up. It reports false for any other call, and for a faulty one.
func (n *Names) Totalled(call *ast.Call) ([]*ast.Prefer, bool) {
	preferences, ok := n.totalled[call]
	if !ok && n.earlier != nil {
		return n.earlier.Totalled(call)
	}
	return preferences, ok
}

func (r *resolver) penalties(call *ast.Call) {
	var labels []string
	for _, s := range r.preferences {
		if s.Label != nil {
			labels = append(labels, s.Label.Text)
		}
	}
	wanted, faulty := map[string]bool{}, false
	for _, arg := range call.Args {
		if name, ok := arg.(*ast.Name); ok && slices.Contains(labels, name.Text) {
			wanted[name.Text] = true
		} else {
			faulty = true
			r.reportLabel(arg, labels)
		}
	}
	if faulty {
		return
	}
	if r.names.totalled == nil {
		r.names.totalled = map[*ast.Call][]*ast.Prefer{}
	}
	r.names.totalled[call] = slices.DeleteFunc(slices.Clone(r.preferences), func(s *ast.Prefer) bool {
		return len(wanted) > 0 && (s.Label == nil || !wanted[s.Label.Text])
	})
}

func (r *resolver) reportLabel(arg ast.Expr, labels []string) {
	if r.file.Incomplete[r.stmt] || r.includeLost {
		return
	}
	problem := diag.Diagnostic{
		Code: codeUnknownLabel, Message: "expected the label of a preference",
		Help: "label one above this statement, as in `prefer quiet: ...`, and write `penalties(quiet)`",
	}
	if name, ok := arg.(*ast.Name); ok {
		problem.Message = fmt.Sprintf("no preference above this has the label `%s`", name.Text)
		suggest(&problem, name, wording.Nearest(name.Text, labels))
	}
	r.report(problem, arg.Span())
}
