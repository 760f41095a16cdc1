package insight

import (
	"context"
	"slices"

	"github.com/cspc-lang/cspc/internal/check/load"
	"github.com/cspc-lang/cspc/internal/lsp/document"
	"github.com/cspc-lang/cspc/internal/syntax/lex"
	"github.com/cspc-lang/cspc/internal/util/wording"
	"github.com/cspc-lang/cspc/lang/ast"
	"github.com/cspc-lang/cspc/lang/diag"
)

// Outlasts reports whether the analysis may stand for a later version, so that nothing flickers while
// a statement is typed: the later one has more errors, and differs in that one statement. The analysis may be nil.
func (a *Analysis) Outlasts(later *load.Result, drift document.Drift) bool {
	if a == nil || countErrors(later) <= a.errors {
		return false
	}
	file := later.Tree.Source
	was, is := drift.Changed(a.model.Source, file)
	return withinStatement(was) && withinStatement(is)
}

func withinStatement(text string) bool {
	first := true
	for token := range lex.Tokens(text) {
		if !first && token.StartsLine && lex.StartsStatement(token.Text) {
			return false
		}
		first = first && token.Kind == lex.Comment
	}
	return true
}

// salvage loads a model without the statements that have errors, and those that depend on them.
func salvage(ctx context.Context, loaded *load.Result, options load.Options) (rest *load.Result, leftOut int, err error) {
	const rounds = 4 // of declarations that depend on each other
	for range rounds {
		p := pruner{incomplete: loaded.Tree.Incomplete}
		for _, d := range loaded.Diagnostics {
			if d.Severity == diag.Error && d.Location.File == loaded.Tree.Source {
				p.errors = append(p.errors, d.Location.Span.Start)
			}
		}
		if len(p.errors) == 0 {
			break
		}
		slices.Sort(p.errors)
		tree := &ast.File{Source: loaded.Tree.Source, Comments: loaded.Tree.Comments, Statements: p.prune(loaded.Tree.Statements)}
		if loaded, err = load.Tree(ctx, tree, options); err != nil {
			return nil, 0, err
		}
		leftOut += p.pruned
	}
	return loaded, leftOut, nil
}

type pruner struct {
	errors     []int32 // where they start, ascending
	incomplete map[ast.Stmt]bool
	pruned     int
}

func (p *pruner) prune(statements []ast.Stmt) (kept []ast.Stmt) {
	for _, statement := range statements {
		span := statement.Span()
		if loop, isLoop := statement.(*ast.For); isLoop && len(loop.Body) > 0 && !p.incomplete[loop] {
			span.End = loop.Body[0].Span().Start - 1
			statement = &ast.For{At: loop.At, Generators: loop.Generators, Body: p.prune(loop.Body)}
		}
		if at, _ := slices.BinarySearch(p.errors, span.Start); p.incomplete[statement] || at < len(p.errors) && p.errors[at] <= span.End {
			p.pruned++
		} else {
			kept = append(kept, statement)
		}
	}
	return kept
}

// caveat says how what is shown differs from the text, or is empty if it does not.
func (v View) caveat() string {
	switch a := v.Analysis; {
	case a.model.Source != v.File:
		return "before the unfinished edit"
	case a.leftOut > 0:
		return "without " + wording.Count(a.leftOut, "faulty statement")
	}
	return ""
}
