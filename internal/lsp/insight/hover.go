package insight

import (
	"context"
	"path/filepath"
	"strings"

	"github.com/cspc-lang/cspc/internal/check/resolve"
	"github.com/cspc-lang/cspc/internal/lsp/assist"
	"github.com/cspc-lang/cspc/internal/lsp/document"
	"github.com/cspc-lang/cspc/internal/lsp/markdown"
	"github.com/cspc-lang/cspc/lang/ast"
	"github.com/cspc-lang/cspc/lang/diag"
)

// A factList is the body of a hover.
type factList []string

func (s *factList) add(name, value string) {
	if value != "" {
		*s = append(*s, "- **"+name+":** "+value)
	}
}

func (s factList) String() string { return strings.Join(s, "\n") }

// code sets a value as code, cut short if it is long.
func code(text string) string {
	if text == "" {
		return ""
	}
	return markdown.Code(markdown.Shorten(text, 120))
}

// Hover returns paragraphs of Markdown on what is at an offset of the view's text, or nil, and the span that they are about.
func (v View) Hover(ctx context.Context, s *document.Syntax, offset int32) ([]string, diag.Span) {
	if symbol, mention := s.Names.At(offset); symbol != nil {
		var paragraphs []string
		for _, meant := range assist.Meanings(s, symbol, mention) {
			paragraphs = append(paragraphs, markdown.Block(assist.Declaration(s, meant)), assist.Comment(s, meant))
			if meant.Kind == resolve.Variable {
				paragraphs = append(paragraphs, v.variableFacts(s, meant, mention), v.footnote())
			} else {
				paragraphs = append(paragraphs, v.constantFacts(meant))
			}
		}
		return paragraphs, mention
	}
	word, isWord := s.WordAt(offset)
	documentation := assist.Documentation(s, word)
	detail, noted := v.solvedDetail(offset)
	if prefer, ok := s.StatementAt(offset).(*ast.Prefer); ok && word.Span.Start == prefer.Start && detail == "" {
		return append(documentation, v.preferenceFacts(prefer), v.footnote()), word.Span
	}
	constraint, inConstraint := s.StatementAt(offset).(*ast.Constraint)
	if detail != "" && !inConstraint && (documentation == nil || word.Span.Start == noted.Start) {
		return []string{markdown.Block(assist.Excerpt(s.File, noted)), markdown.Text(s.Comment(noted)), detail}, noted
	}
	if !inConstraint || isWord && documentation != nil && word.Span.Start != constraint.Start {
		return documentation, word.Span
	}
	facts := v.constraintFacts(ctx, constraint)
	if facts == "" && documentation != nil {
		return append(documentation, v.unfinished()), word.Span
	}
	if facts == "" && !v.Pending {
		return nil, word.Span
	}
	return []string{
		markdown.Block(assist.Excerpt(s.File, constraint.Span())), markdown.Text(s.Comment(constraint.Span())), detail, facts, v.footnote(),
	}, constraint.Span()
}

func (v View) footnote() string {
	if v.Analysis != nil && v.caveat() != "" {
		return "*As the model is " + v.caveat() + ".*"
	}
	return v.unfinished()
}

// unfinished says that there is more to come, since a client never asks for a hover again by itself.
func (v View) unfinished() string {
	if v.Pending {
		return "*Still analysing…*"
	}
	return ""
}

func (v View) constantFacts(symbol *resolve.Symbol) string {
	if v.Loaded == nil {
		return v.unfinished()
	}
	own, _ := v.Loaded.Names.At(symbol.Span.Start)
	if own == nil {
		return ""
	}
	d := v.Loaded.Describe(own)
	var facts factList
	switch symbol.Kind {
	case resolve.Local:
		facts.add("First value", code(d.Value))
	case resolve.Variable:
		facts.add("Domain", code(d.Value))
	case resolve.Member:
	default:
		facts.add("Value", code(d.Value))
	}
	facts.add("Type", markdown.Text(d.Type))
	facts.add("Indices", code(d.Shape))
	facts.add("Size", markdown.Text(d.Size))
	if d.Origin != "" {
		facts.add("From", code(filepath.Base(d.Origin)))
	}
	return facts.String()
}
