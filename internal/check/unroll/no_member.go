package unroll

import (
	"fmt"
	"strings"

	"github.com/cspc-lang/cspc/internal/check/resolve"
	"github.com/cspc-lang/cspc/internal/util/wording"
	"github.com/cspc-lang/cspc/lang/ast"
	"github.com/cspc-lang/cspc/lang/diag"
)

// noMember reports that a word is no member of e or, if e is nil, of any enum.
func (u *unroller) noMember(word value, e *enum, at ast.Node) value {
	text := word.text(u.model)
	if names := word.origin().names; names != nil {
		text = names.text
	}
	problem := diag.Diagnostic{
		Location: word.origin().place, Code: codeNoMember, Message: wording.Quote(text) + " is not a member of any enum",
		Help: "a string names a member of an enum, which must be declared first",
	}
	if word.origin().sheet != nil {
		problem.Help = "a word in a sheet names a member of an enum; to make one of its column, write `enum Name = csv(file, heading)`"
	}
	if word.origin().sheet != nil && strings.ContainsAny(text, ",;") {
		problem.Help += "; " + listHelp
	}
	if at != nil {
		problem.Location = u.at(at)
	}
	var candidates []string
	if e != nil {
		problem.Message, candidates = fmt.Sprintf("%s is not a member of `%s`", wording.Quote(text), e.Name), e.Members
		problem.Help = "its members are " + e.all.text()
	}
	problem = u.blamed(problem, word, "it is used here")
	if u.reported[problem.Location] || len(u.diagnostics) >= maxSuggestions {
		return u.report(problem)
	}
	if e == nil {
		candidates = u.allMembers()
	}
	if e == nil && looksNumeric(text) {
		problem.Help = unquoteHelp
	} else if meant := wording.Nearest(text, candidates); meant != "" {
		problem.Help = fmt.Sprintf("did you mean %s?", wording.Quote(meant))
		if written := problem.Location; written.File == u.Tree.Source && u.written(written.Span) == wording.Quote(text) {
			problem.Fix = &diag.Fix{Title: "Write " + wording.Quote(meant), Edits: []diag.Edit{{Span: written.Span, Text: wording.Quote(meant)}}}
		}
	}
	return u.report(problem)
}

func (u *unroller) allMembers() []string {
	var members []string
	for _, symbol := range u.Names.Symbols {
		if v := u.values[symbol.Index]; symbol.Kind == resolve.Enum && v.kind == kindSet {
			members = append(members, v.set().enum.Members...)
		}
	}
	return members
}
