package assist

import (
	"context"
	"os"
	"path"
	"strings"
	"unicode"

	"go.lsp.dev/protocol"

	"github.com/cspc-lang/cspc/internal/advice/lint"
	"github.com/cspc-lang/cspc/internal/check/resolve"
	"github.com/cspc-lang/cspc/internal/lsp/document"
	"github.com/cspc-lang/cspc/internal/lsp/markdown"
	"github.com/cspc-lang/cspc/internal/syntax/lex"
	"github.com/cspc-lang/cspc/internal/util/wording"
	"github.com/cspc-lang/cspc/lang/diag"
)

// ignorableCodes completes a csp:ignore comment.
func (c *completer) ignorableCodes() {
	typed := c.File.Text[c.word.Span.Start:c.offset]
	if !strings.HasPrefix(strings.TrimLeft(typed, "# \t"), "csp:ignore ") {
		return
	}
	c.replaced.Start = c.word.Span.Start + int32(strings.LastIndexAny(typed, " ,")) + 1
	c.replaced.End = c.runEnd(func(r rune) bool { return r == '-' || unicode.IsLetter(r) })
	for _, rule := range lint.Rules {
		if rule.Severity != diag.Error {
			c.add(rankExpected, rule.Code, protocol.CompletionItemKindValue, "", markdown.Text(rule.Summary), "")
		}
	}
}

func (c *completer) inString(ctx context.Context) {
	switch {
	case c.keyword() == "include":
		c.paths(".csp")
	case c.expectsPath():
		c.paths(".json")
	case c.sheetFunction() != "" && c.optionName() != resolve.BlankOption:
		c.sheetTexts(ctx)
	case c.keyword() != "enum":
		c.replaceString()
		c.members(wording.Quote)
	}
}

// replaceString has completions replace the string at the cursor, quotes and all.
func (c *completer) replaceString() {
	c.replaced = c.word.Span
	if !c.ownsClosingQuote() {
		c.replaced.End = c.runEnd(inName)
	}
}

// ownsClosingQuote tells a whole string from a quote that was just typed, and so reads as closed by the next string's opening quote.
func (c *completer) ownsClosingQuote() bool {
	if !document.ClosedString(c.word) {
		return false
	}
	for token := range lex.Tokens(c.restOfLine(c.word.Span.End)) {
		adjoins := token.Span.Start == 0 && token.Kind != lex.Punct && token.Kind != lex.Comment
		if adjoins || token.Kind == lex.String && !document.ClosedString(token) {
			return false
		}
	}
	return true
}

func inName(r rune) bool { return lex.IsName("a" + string(r)) }

// runEnd returns where the run of characters that starts at the cursor ends.
func (c *completer) runEnd(belongs func(rune) bool) int32 {
	rest := c.restOfLine(c.offset)
	return c.offset + int32(len(rest)-len(strings.TrimLeftFunc(rest, belongs)))
}

// paths offers the folders, and the files with one of the extensions, in the folder typed so far.
func (c *completer) paths(extensions ...string) {
	folder, name := path.Split(c.File.Text[c.word.Span.Start+1 : c.offset])
	whole := diag.Span{Start: c.offset - int32(len(name)), End: c.word.Span.End - 1}
	if !c.ownsClosingQuote() {
		whole.End = c.runEnd(func(r rune) bool { return inName(r) || strings.ContainsRune("./-", r) })
	}
	segment := whole
	if slash := strings.IndexByte(c.File.Slice(whole), '/'); slash >= 0 {
		segment.End = whole.Start + int32(slash) + 1
	}
	entries, _ := os.ReadDir(c.Beside(folder)) // a folder that cannot be read has nothing to offer
	for _, entry := range entries {
		quoted := wording.Quote(entry.Name())
		name := quoted[1 : len(quoted)-1]
		if entry.IsDir() && !strings.HasPrefix(name, ".") {
			c.replaced = segment
			c.add(rankName, name+"/", protocol.CompletionItemKindFolder, "", "", "")
		}
		for _, extension := range extensions {
			if !entry.IsDir() && strings.EqualFold(path.Ext(name), extension) {
				c.replaced = whole
				c.add(rankExpected, name, protocol.CompletionItemKindFile, "", "", "")
			}
		}
	}
}
