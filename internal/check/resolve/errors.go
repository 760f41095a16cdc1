package resolve

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/cspc-lang/cspc/internal/util/wording"
	"github.com/cspc-lang/cspc/lang/ast"
	"github.com/cspc-lang/cspc/lang/diag"
)

const (
	codeUnknownName    = "unknown-name"
	codeDuplicateName  = "duplicate-name"
	codeUnknownMeasure = "unknown-measure"
)

// Looking for a likely spelling reads every name, so only this many errors get one.
const maxSuggestions = 50

type unknownName struct {
	name     *ast.Name
	called   bool
	stmt     ast.Stmt
	locals   []string
	declared int // how many symbols came before it
}

func (r *resolver) at(span diag.Span) diag.Location {
	return diag.Location{File: r.file.Source, Span: span}
}

func (r *resolver) report(problem diag.Diagnostic, span diag.Span) {
	problem.Severity, problem.Location = diag.Error, r.at(span)
	r.names.Diagnostics = append(r.names.Diagnostics, problem)
}

func (r *resolver) reportDuplicate(span diag.Span, earlier *Symbol, help string) {
	r.report(diag.Diagnostic{
		Code: codeDuplicateName, Message: fmt.Sprintf("`%s` is already declared", earlier.Name), Help: help,
		Related: []diag.Note{{Location: r.at(earlier.Span), Message: fmt.Sprintf("the %s is declared here", earlier.Kind)}},
	}, span)
}

func (r *resolver) measure(name *ast.Name) {
	if name.Text == "" || slices.Contains(Measures, name.Text) || r.file.Incomplete[r.stmt] {
		return
	}
	problem := diag.Diagnostic{
		Code: codeUnknownMeasure, Message: fmt.Sprintf("`%s` is not something that a model can expect", name.Text),
		Help: "the measures are " + wording.List(Measures, "and"),
	}
	suggest(&problem, name, wording.Nearest(name.Text, Measures))
	r.report(problem, name.Span())
}

// IsUnknown reports whether a diagnostic says that a name or a label is not declared.
func IsUnknown(d diag.Diagnostic) bool {
	return d.Code == codeUnknownName || d.Code == codeUnknownLabel
}

// noteUnknown keeps a name to be explained once every declaration is known.
func (r *resolver) noteUnknown(name *ast.Name, called bool) {
	if name.Text == "" || r.file.Incomplete[r.stmt] || r.includeLost {
		return
	}
	unknown := unknownName{declared: len(r.names.Symbols), name: name, called: called, stmt: r.stmt}
	if len(r.unknown) < maxSuggestions {
		unknown.locals = slices.Sorted(maps.Keys(r.locals))
	}
	r.unknown = append(r.unknown, unknown)
}

func (r *resolver) explainUnknown() {
	type mention struct {
		name string
		stmt ast.Stmt
	}
	reported := map[mention]bool{}
	for i, unknown := range r.unknown {
		name := unknown.name
		if reported[mention{name.Text, unknown.stmt}] {
			continue
		}
		reported[mention{name.Text, unknown.stmt}] = true
		problem := diag.Diagnostic{Code: codeUnknownName, Message: fmt.Sprintf("unknown name `%s`", name.Text)}
		if unknown.called {
			problem.Message = fmt.Sprintf("unknown function `%s`", name.Text)
		}
		if later := r.lookup(name.Text); later != nil {
			r.explainTooEarly(&problem, unknown, later)
		} else if output := r.outputs[name.Text]; output != nil {
			r.explainOutput(&problem, unknown, output)
		} else if i < maxSuggestions {
			r.explainUndeclared(&problem, unknown)
		}
		r.report(problem, name.Span())
	}
}

func (r *resolver) explainTooEarly(problem *diag.Diagnostic, unknown unknownName, later *Symbol) {
	problem.Message = fmt.Sprintf("`%s` is used before it is declared", later.Name)
	problem.Help = "move the declaration above this statement"
	problem.Related = []diag.Note{{Location: r.at(later.Span), Message: "it is declared here"}}
	if later.Stmt == unknown.stmt {
		problem.Message, problem.Help, problem.Related = fmt.Sprintf("`%s` is used in its own declaration", later.Name), "", nil
		if later.Kind == Def {
			problem.Help = "a def is expanded where it is called, so it cannot be recursive"
		}
	}
}

func (r *resolver) explainOutput(problem *diag.Diagnostic, unknown unknownName, output *Symbol) {
	if _, inOutput := unknown.stmt.(*ast.Output); inOutput {
		r.explainTooEarly(problem, unknown, output)
		return
	}
	problem.Message = fmt.Sprintf("`%s` is an output, which only other outputs can use", output.Name)
	problem.Help = "name the expression with `def`, and use that in both places"
	problem.Related = []diag.Note{{Location: r.at(output.Span), Message: "it is declared here"}}
}

// foreignNames are what other languages call the things of this one.
var foreignNames = map[string]string{
	"forall": "all", "exists": "any", "all_different": "alldifferent", "alldiff": "alldifferent", "distinct": "alldifferent",
	"length": "len", "size": "len", "card": "len", "dist": "distance",
	"power": "pow", "ceiling": "ceil", "all_unique": "unique",
	"True": "true", "False": "false", "boolean": "bool", "integer": "int", "float": "real", "infinity": "inf",
}

func (r *resolver) explainUndeclared(problem *diag.Diagnostic, unknown unknownName) {
	name, candidates := unknown.name, unknown.locals
	var fromData []string
	for _, symbol := range r.names.Symbols {
		if symbol.Kind != Local && symbol.Kind != Output && symbol.Index < unknown.declared && (symbol.Kind == Def || !unknown.called) {
			candidates = append(candidates, symbol.Name)
		}
		if enum, ok := symbol.Node.(*ast.Enum); ok && symbol.Kind == Enum {
			if _, written := enum.Members.(*ast.Set); !written {
				fromData = append(fromData, "`"+symbol.Name+"`")
			}
		}
	}
	if unknown.called {
		candidates = candidates[len(unknown.locals):]
		for _, function := range Functions {
			candidates = append(candidates, function.Name)
		}
	}
	meant := foreignNames[name.Text]
	if meant == "" {
		meant = wording.Nearest(name.Text, candidates)
	}
	before := strings.TrimRight(r.file.Source.Text[:name.Start], " \t")
	switch {
	case Builtin(name.Text) != nil:
		problem.Help = fmt.Sprintf("`%s` is a function: call it as `%[1]s(...)`", name.Text)
	case foreignHelp(name.Text) != "" && unknown.called:
		problem.Help = foreignHelp(name.Text)
	case meant != "":
		suggest(problem, name, meant)
	case strings.HasSuffix(before, "%"):
		problem.Help = "`%` is the remainder; a comment starts with `#`"
	case len(fromData) > 0 && !unknown.called:
		problem.Help = fmt.Sprintf("if it is a member of %s, which comes from data, write it in quotes: \"%s\"", wording.List(fromData, "or"), name.Text)
	}
}

func suggest(problem *diag.Diagnostic, name *ast.Name, meant string) {
	if meant == "" {
		return
	}
	if _, foreign := foreignNames[name.Text]; !foreign {
		meant = wording.Member(meant)
	}
	problem.Help = fmt.Sprintf("did you mean `%s`?", meant)
	problem.Fix = &diag.Fix{Title: fmt.Sprintf("Write `%s`", meant), Edits: []diag.Edit{{Span: name.Span(), Text: meant}}}
}
