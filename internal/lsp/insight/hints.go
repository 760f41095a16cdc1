package insight

import (
	"slices"
	"strings"

	"go.lsp.dev/protocol"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/lsp/document"
	"github.com/cspc-lang/cspc/internal/syntax/lex"
	"github.com/cspc-lang/cspc/internal/util/wording"
	"github.com/cspc-lang/cspc/lang/ast"
	"github.com/cspc-lang/cspc/lang/diag"
)

// HintKinds says which inlay hints are wanted.
type HintKinds struct{ Windows, Cutset, Loops, Solution bool }

// longestLabel is in bytes. What does not fit is in the hint's tooltip.
const longestLabel = 40

type hinter struct {
	View
	within diag.Span
	mapper document.Mapper
	hints  []protocol.InlayHint
}

// Hints returns the inlay hints within a span.
func (v View) Hints(within diag.Span, kinds HintKinds) []protocol.InlayHint {
	a := v.Analysis
	if a == nil {
		return nil
	}
	h := &hinter{View: v, within: within, mapper: document.Mapper{File: v.File}}
	if kinds.Solution && v.Solved != nil {
		for _, note := range v.Solved.Notes {
			if document.Touches(within, note.Span.End) {
				h.add(note.Span.End, note.Label, "In the last solution")
			}
		}
	}
	cutset := a.report.SmallCutsets()
	for _, d := range a.model.Declarations {
		at, shown := h.after(a.items[d])
		if !shown {
			continue
		}
		all := variables{a, d, d.First, d.First + ground.VarID(d.Len)}
		if kinds.Windows {
			h.window(at, all)
		}
		if members := all.among(cutset); kinds.Cutset && len(members) > 0 {
			h.cutset(at, d, members)
		}
	}
	if kinds.Loops {
		h.loops(a.loaded.Tree.Statements, false)
	}
	return h.hints
}

// after returns the place after a span of the analysed text, and whether it is in sight.
func (h *hinter) after(span diag.Span) (int32, bool) {
	span, kept := h.Drift.Forward(span)
	if !kept {
		return 0, false
	}
	// A name that is being lengthened is not to be split.
	scanner := lex.Scanner{Text: h.File.Text, Pos: int(span.Start)}
	if word := scanner.Next(); word.Kind == lex.Name {
		span.End = max(span.End, word.Span.End)
	}
	return span.End, document.Touches(h.within, span.End)
}

func (h *hinter) add(at int32, label, tooltip string) {
	if caveat := h.caveat(); caveat != "" {
		tooltip += "\n(" + caveat + ")"
	}
	h.hints = append(h.hints, protocol.InlayHint{
		Position: h.mapper.Position(at), Label: protocol.String(label), Tooltip: protocol.String(tooltip), PaddingLeft: new(true),
	})
}

func (h *hinter) window(at int32, all variables) {
	points, exact := all.timePoints()
	if len(points) == 0 || !exact && !all.windowsNarrow(points) {
		return
	}
	if !exact && len(points) < all.Len && all.areFixed(points) {
		return // as with the days of leave in a rota, which are no points in time
	}
	label, tooltip := windowText(all.hull(points)), "Earliest and latest value"
	if !exact {
		tooltip = "What the distance constraints allow; the others may narrow it"
	}
	if len(all.Axes) > 0 {
		tooltip += "\n" + strings.Join(all.eachWindow(points, 12, func(text string) string { return text }), "\n")
	}
	each := strings.Join(listed(points, longestLabel, func(v ground.VarID) string { return windowText(all.windows[v]) }), ", ")
	switch {
	case len(points) < all.Len:
		label = wording.Count(len(points), "point") + " within " + label
	case exact && (len(points) == 1 || len(each) <= longestLabel):
		label = each
	default:
		label = "within " + label
	}
	h.add(at, label, tooltip)
}

func (h *hinter) cutset(at int32, d *ground.Declaration, members []ground.VarID) {
	label, model := "cutset", h.Analysis.model
	if len(d.Axes) > 0 {
		const mostNamed = 3
		names := model.FewNames(members, mostNamed)
		if len(members) > mostNamed || len(names) > longestLabel {
			names = wording.Thousands(len(members)) + " of these"
		}
		label += ": " + names
	}
	h.add(at, label, "In the cycle cutset: "+model.FewNames(members, 20)+
		".\nOnce the cutset has values, the rest of the model is a tree.")
}

// loops marks each loop among the statements, and returns how many constraints they make.
func (h *hinter) loops(statements []ast.Stmt, nested bool) (total int) {
	for _, statement := range statements {
		made, anchor := 0, diag.Span{}
		switch s := statement.(type) {
		case *ast.For:
			made, anchor = h.loops(s.Body, true), h.loopAnchor(s)
		case *ast.Constraint:
			if u := h.Analysis.statements[s.Start]; u != nil {
				made = len(u.constraints)
			}
			if !nested && made > 1 && hasComprehension(s) {
				anchor = s.Span()
			}
		}
		if at, shown := h.after(anchor); shown && anchor.End > 0 && constrains(statement) {
			h.add(at, wording.Count(made, "constraint"), "After unrolling, and splitting conjunctions")
		}
		total += made
	}
	return total
}

// constrains reports whether a statement has a constraint in it, and not only preferences and assertions.
func constrains(statement ast.Stmt) bool {
	loop, isLoop := statement.(*ast.For)
	_, isConstraint := statement.(*ast.Constraint)
	return isConstraint || isLoop && slices.ContainsFunc(loop.Body, constrains)
}

// loopAnchor returns the loop's opening brace, or the whole loop if the body starts on the same line.
func (h *hinter) loopAnchor(loop *ast.For) diag.Span {
	if len(loop.Generators) == 0 {
		return diag.Span{}
	}
	scanner := lex.Scanner{Text: h.Analysis.model.Source.Text, Pos: int(loop.Generators[len(loop.Generators)-1].End)}
	for token := scanner.Next(); token.Kind != lex.EOF; token = scanner.Next() {
		if token.Text == "{" {
			if next := scanner.Next(); next.StartsLine || next.Kind == lex.Comment {
				return token.Span
			}
			break
		}
	}
	return loop.Span()
}

func hasComprehension(statement ast.Stmt) (found bool) {
	ast.Inspect(statement, func(node ast.Node) bool {
		_, is := node.(*ast.Comprehension)
		found = found || is
		return !found
	})
	return found
}
