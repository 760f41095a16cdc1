package assist

import (
	"os"
	"path"
	"strings"

	"go.lsp.dev/protocol"

	"github.com/cspc-lang/cspc/internal/advice/lint"
	"github.com/cspc-lang/cspc/internal/util/wording"
	"github.com/cspc-lang/cspc/lang/diag"
	"github.com/cspc-lang/cspc/lsp/internal/document"
	"github.com/cspc-lang/cspc/lsp/internal/markdown"
)

// ignorableCodes completes a csp:ignore comment.
func (c *completer) ignorableCodes() {
	typed := c.File.Text[c.word.Span.Start:c.offset]
	if !strings.HasPrefix(strings.TrimLeft(typed, "# \t"), "csp:ignore ") {
		return
	}
	c.replace(diag.Span{Start: c.word.Span.Start + int32(strings.LastIndexAny(typed, " ,")) + 1, End: c.offset})
	for _, rule := range lint.Rules {
		if rule.Severity != diag.Error {
			c.add(rankExpected, rule.Code, protocol.CompletionItemKindValue, "", markdown.Text(rule.Summary), "")
		}
	}
}

func (c *completer) inString() {
	inCSV := len(c.open) > 0 && c.token(c.open[len(c.open)-1].at-1).Text == "csv"
	switch {
	case c.keyword() == "data":
		c.paths(".json")
	case inCSV && c.previous().Text == "(":
		c.paths(".csv", ".tsv", ".txt")
	case !inCSV && c.keyword() != "enum":
		if document.ClosedString(c.word) {
			c.replace(c.word.Span)
		}
		c.members(wording.Quote)
	}
}

// paths offers the folders, and the files with one of the extensions, in the folder typed so far.
func (c *completer) paths(extensions ...string) {
	folder, name := path.Split(c.File.Text[c.word.Span.Start+1 : c.offset])
	c.replace(diag.Span{Start: c.offset - int32(len(name)), End: c.offset})
	entries, _ := os.ReadDir(c.Beside(folder)) // a folder that cannot be read has nothing to offer
	for _, entry := range entries {
		quoted := wording.Quote(entry.Name())
		name := quoted[1 : len(quoted)-1]
		if entry.IsDir() && !strings.HasPrefix(name, ".") {
			c.add(rankName, name+"/", protocol.CompletionItemKindFolder, "", "", "")
		}
		for _, extension := range extensions {
			if !entry.IsDir() && strings.EqualFold(path.Ext(name), extension) {
				c.add(rankExpected, name, protocol.CompletionItemKindFile, "", "", "")
			}
		}
	}
}
