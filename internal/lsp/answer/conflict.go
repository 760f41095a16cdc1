package answer

import (
	"slices"
	"strings"

	"go.lsp.dev/protocol"

	"github.com/cspc-lang/cspc/internal/advice/explain"
	"github.com/cspc-lang/cspc/internal/lsp/document"
	"github.com/cspc-lang/cspc/internal/output/render"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/lang/diag"
)

func (j *job) explain() (Answer, error) {
	found, err := j.model.Explain(j.meter)
	switch {
	case err != nil:
		return Answer{}, err
	case found.Conflict != nil:
		return j.unsolvable("", found.Conflict), nil
	case found.Stop != nil:
		return j.verdict(engine.Unknown, "Stopped before a conflict was found or ruled out"), nil
	}
	return j.verdict(engine.Sat, "Nothing conflicts: the model has a solution"), nil
}

// unsolvable is the answer that there is no solution, with the conflict if that is not nil.
func (j *job) unsolvable(by string, conflict *explain.Conflict) Answer {
	answer := Answer{Status: engine.Unsat, Summary: "There is no solution" + by}
	if conflict == nil {
		answer.Text = "Explain finds the constraints that conflict, and Relax the fewest to give up.\n"
		return j.withPage(answer, "unexplained", nil)
	}
	var text strings.Builder
	conflict.Write(&text, render.Style{})
	for line := range strings.Lines(j.shortPaths(text.String())) {
		if !strings.HasPrefix(line, "`cspc ") {
			answer.Text += line
		}
	}
	outline := conflict.Outline()
	outline.Headline, outline.Detail = j.shortPaths(outline.Headline), j.shortPaths(outline.Detail)
	for _, statement := range outline.Statements {
		answer.Conflict = j.withRange(answer.Conflict, statement.At)
	}
	return j.withPage(answer, "conflict", outline)
}

// withRange adds a place, if it is in the document and new.
func (j *job) withRange(ranges []protocol.Range, at diag.Location) []protocol.Range {
	if at.File != j.model.Source || slices.Contains(ranges, document.Range(at.File, at.Span)) {
		return ranges
	}
	return append(ranges, document.Range(at.File, at.Span))
}
