package lint

import (
	"cmp"
	"context"
	"slices"
	"sort"
	"strings"

	"github.com/cspc-lang/cspc/internal/check/load"
	"github.com/cspc-lang/cspc/internal/file/text"
	"github.com/cspc-lang/cspc/lang/ast"
	"github.com/cspc-lang/cspc/lang/diag"
)

// Fix applies the safe fixes to a model's text, in rounds until none is left or the rounds run out, and says how many it applied.
func Fix(ctx context.Context, file *diag.File, options load.Options) (fixed string, applied int, err error) {
	return fix(ctx, file, options, func(diag.Diagnostic) bool { return true })
}

// FixErrors is Fix for errors alone. It takes no statement out, so it suits a model that is still being written.
func FixErrors(ctx context.Context, file *diag.File, options load.Options) (fixed string, applied int, err error) {
	return fix(ctx, file, options, func(d diag.Diagnostic) bool { return d.Severity == diag.Error })
}

func fix(ctx context.Context, file *diag.File, options load.Options, wanted func(diag.Diagnostic) bool) (fixed string, applied int, err error) {
	const mostRounds = 50
	previous, appliedBefore, wasValid := file, 0, false
	for round := 0; ; round++ {
		loaded, err := load.Source(ctx, file, options)
		if err != nil {
			return "", 0, err
		}
		valid := !diag.HasErrors(loaded.Diagnostics)
		if wasValid && !valid {
			return previous.Text, appliedBefore, nil
		}
		p := newPass(ctx, loaded, Options{Quick: true, Quiet: true})
		p.lint()
		if ctx.Err() != nil {
			return "", 0, ctx.Err()
		}
		edits, count := p.safeEdits(valid, wanted)
		if count == 0 || round == mostRounds {
			return file.Text, applied, nil
		}
		previous, appliedBefore, wasValid = file, applied, valid
		file, applied = &diag.File{Name: file.Name, Text: text.Apply(file.Text, edits)}, applied+count
	}
}

// safeEdits returns the edits of safe fixes that do not touch each other, in order.
func (p *pass) safeEdits(valid bool, wanted func(diag.Diagnostic) bool) (edits []diag.Edit, fixes int) {
	var end int32
	removals := map[*ast.For]int{}
	for _, d := range p.finish() {
		if d.Fix == nil || !d.Fix.Safe || len(d.Fix.Edits) == 0 || d.Location.File != p.loaded.Tree.Source || !wanted(d) {
			continue
		}
		own := slices.SortedFunc(slices.Values(d.Fix.Edits), func(a, b diag.Edit) int { return cmp.Compare(a.Span.Start, b.Span.Start) })
		if own[0].Span.Start < end {
			continue
		}
		// The last removal from a loop waits for the next round, so that it can take the loop with it.
		if loop := sharedLoop(p.loaded.Tree.Statements, d.Location.Span.Start); valid && loop != nil {
			removals[loop]++
			if removals[loop] == len(loop.Body) {
				continue
			}
		}
		edits, end, fixes = append(edits, own...), own[len(own)-1].Span.End, fixes+1
	}
	return edits, fixes
}

// sharedLoop returns the innermost loop around an offset that has several statements, or nil.
func sharedLoop(statements []ast.Stmt, offset int32) *ast.For {
	at := sort.Search(len(statements), func(i int) bool { return statements[i].Span().End > offset })
	if at == len(statements) {
		return nil
	}
	loop, isLoop := statements[at].(*ast.For)
	if !isLoop || loop.Start > offset {
		return nil
	}
	if inner := sharedLoop(loop.Body, offset); inner != nil || len(loop.Body) < 2 {
		return inner
	}
	return loop
}

// removeConstraint returns the fix that removes a statement, and the loops that it is alone in.
// It is not safe where it could change a measure that the model expects.
func (p *pass) removeConstraint(s *statement, safe bool) *diag.Fix {
	span := s.node.Span()
	for _, loop := range slices.Backward(s.loops) {
		if len(loop.Body) > 1 {
			break
		}
		span = loop.Span()
	}
	for _, e := range slices.Concat(p.model.Expectations, p.model.Elsewhere) {
		canOnlyFall := e.Measure == "constraints" || e.Measure == "treewidth" || e.Measure == "cutset"
		if e.Measure == "components" || canOnlyFall && e.Op != ast.Le && e.Op != ast.Lt {
			safe = false
		}
	}
	return p.remove("Remove the constraint", span, safe)
}

// remove returns the fix that takes out a span, with its lines if it has them to itself. Comments stay.
func (p *pass) remove(title string, span diag.Span, safe bool) *diag.Fix {
	if p.loaded.Set.Included(span) {
		return nil // other models may need it
	}
	source, comments := p.source.Text, p.loaded.Tree.Comments
	first, last := p.source.Position(span.Start).Line, p.source.Position(span.End).Line
	before, after := source[p.source.Line(first).Start:span.Start], source[span.End:p.source.Line(last).End]
	indent := before[:len(before)-len(strings.TrimLeft(before, " \t"))]

	var kept strings.Builder
	from := sort.Search(len(comments), func(i int) bool { return comments[i].Start >= span.Start })
	for i := from; i < len(comments) && comments[i].Start < span.End; i++ {
		kept.WriteString(p.source.Slice(comments[i]) + text.LineEnd(source) + indent)
	}
	replacement := kept.String()
	span.End += int32(len(after) - len(strings.TrimLeft(after, " \t")))
	switch {
	case strings.TrimSpace(after) != "":
	case before == indent:
		span = diag.Span{Start: p.source.Line(first).Start, End: min(p.source.Line(last+1).Start, int32(len(p.loaded.Tree.Source.Text)))}
		if replacement != "" {
			replacement = indent + strings.TrimSuffix(replacement, indent)
		}
	case replacement == "":
		span.Start -= int32(len(before) - len(strings.TrimRight(before, " \t")))
	}
	return &diag.Fix{Title: title, Edits: []diag.Edit{{Span: span, Text: replacement}}, Safe: safe}
}
