package assist

import (
	"strings"

	"go.lsp.dev/protocol"

	"github.com/cspc-lang/cspc/internal/lsp/markdown"
)

// An idiom is a snippet of one or more whole statements.
type idiom struct {
	name, doc, snippet string
	inLoops            bool
}

var idioms = []idiom{
	{"array", "An array of variables.", "var ${1:x}[${2:1..n}] in ${0:1..n}", false},
	{"pairs", "A constraint on every pair of indices.", "for ${1:i} in 1..${2:n}, ${3:j} in $1 + 1..$2 {\n\tconstraint $0\n}", true},
	{"edges", "A constraint on every edge of a graph.", "for (${1:u}, ${2:v}) in ${3:edges} {\n\tconstraint ${0:x[$1] != x[$2]}\n}", true},
	{"allowed", "A table of allowed pairs, and its constraint.", "table ${1:allowed} = {(${2:1}, ${3:2})}\nconstraint (${4:x}, ${5:y}) in $1", false},
	{"between", "Bounds on the time from one point to another.", "constraint distance(${1:from}, ${2:to}) in ${3:0}..${0:inf}", true},
	{"apart", "Two tasks that cannot overlap.", "constraint ${1:a} + ${2:1} <= ${3:b} or $3 + ${4:1} <= $1", true},
	{"model", "A small whole model to start from.", "param n = ${1:4}\n\nvar ${2:x}[1..n] in 1..n\n\nconstraint alldifferent($2)\n$0", false},
}

// statements offers what starts a statement. A snippet is offered only where it is sure to be a whole statement:
// the one before is finished, and nothing follows on the line.
func (c *completer) statements(finished bool) {
	allowed := []string{"constraint", "for", "prefer", "assert"}
	if c.loops == 0 {
		allowed = append(allowed, "var", "param", "enum", "domain", "table", "def", "data", "include", "minimize", "maximize", "output", "expect")
	}
	if !finished {
		c.keywords(rankKeyword, allowed...)
		return
	}
	if rest := strings.TrimLeft(c.restOfLine(c.word.Span.End), " \t}"); rest != "" && rest[0] != '#' {
		c.keywords(rankExpected, allowed...)
		return
	}
	for _, text := range allowed {
		word := keywords[text]
		c.add(rankExpected, text, protocol.CompletionItemKindKeyword, "", markdown.Block(word.form)+"\n\n"+word.doc, word.snippet)
	}
	for _, idiom := range idioms {
		if c.Snippets && (idiom.inLoops || c.loops == 0) {
			c.add(rankFunction, idiom.name, protocol.CompletionItemKindSnippet, idiom.doc, "", idiom.snippet)
		}
	}
}

// call returns the snippet that calls a function, or "" if the brackets are there already.
func (c *completer) call(function string) string {
	if strings.HasPrefix(strings.TrimLeft(c.restOfLine(c.word.Span.End), " \t"), "(") {
		return ""
	}
	return function + "($0)"
}

func (c *completer) restOfLine(from int32) string {
	return c.File.Text[from:max(from, c.File.Line(c.File.Position(from).Line).End)]
}
