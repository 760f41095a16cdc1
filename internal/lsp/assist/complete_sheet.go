package assist

import (
	"context"
	"encoding/json"
	"slices"

	"go.lsp.dev/protocol"

	"github.com/cspc-lang/cspc/internal/check/resolve"
	"github.com/cspc-lang/cspc/internal/file/text"
	"github.com/cspc-lang/cspc/internal/formats/data"
	"github.com/cspc-lang/cspc/internal/syntax/lex"
	"github.com/cspc-lang/cspc/internal/util/limits"
	"github.com/cspc-lang/cspc/internal/util/wording"
	"github.com/cspc-lang/cspc/lang/ast"
)

// sheetOptions are those of csv and sheet.
var sheetOptions = []struct{ name, takes, doc string }{
	{resolve.KeyOption, "heading", "The heading of the column whose labels match the rows to the param's index set."},
	{resolve.BlankOption, "value", "The value of an empty cell, and of a member without a row or a column."},
}

// sheetFunction returns "csv" or "sheet" if the cursor is directly inside a call of it, and otherwise "".
func (c *cursor) sheetFunction() string {
	if len(c.open) == 0 {
		return ""
	}
	open := c.open[len(c.open)-1].at
	callee := c.token(open - 1)
	if symbol := c.named(callee); c.token(open).Text != "(" || !resolve.ReadsSheet(callee.Text) || symbol != nil && symbol.Kind == resolve.Def {
		return ""
	}
	return callee.Text
}

// optionName returns that of the option whose value is being typed, or "".
func (c *cursor) optionName() string {
	level := c.level()
	for i := len(level) - 1; i > 0 && level[i] != ","; i-- {
		if level[i] == ":" {
			return level[i-1]
		}
	}
	return ""
}

// sheetArgument returns the text of one of the first arguments of the call at the cursor: a string, or a param's default.
func (c *cursor) sheetArgument(i int) (content string) {
	token := c.token(c.open[len(c.open)-1].at + 1 + 2*i)
	if symbol := c.named(token); symbol != nil && symbol.Kind == resolve.Param {
		return c.TextOf(symbol.Stmt.(*ast.Param).Value)
	}
	if token.Kind == lex.String {
		_ = json.Unmarshal([]byte(token.Text), &content) // a faulty string names nothing
	}
	return content
}

// sheetTexts completes a string that names a file, a tab or a heading.
func (c *completer) sheetTexts(ctx context.Context) {
	switch {
	case c.previous().Text == "(" && c.sheetFunction() == "csv":
		c.paths(".csv", ".tsv", ".txt")
	case c.previous().Text == "(":
		c.paths(".xlsx", ".xlsm", ".json")
	default:
		c.replaceString()
		c.tabsOrHeadings(ctx)
	}
}

// sheetArguments offers what may follow a comma in a call of csv or sheet.
func (c *completer) sheetArguments(ctx context.Context) {
	level := c.level()
	if !slices.Contains(level, ":") {
		c.tabsOrHeadings(ctx)
	}
	for _, option := range sheetOptions {
		if !c.atTab() && !slices.Contains(level, option.name) {
			c.add(rankName, option.name+":", protocol.CompletionItemKindProperty, "", option.doc, "")
		}
	}
	for _, symbol := range c.visible() {
		if symbol.Kind == resolve.Param && c.TextOf(symbol.Stmt.(*ast.Param).Value) != "" {
			c.add(rankFunction, symbol.Name, completionKinds[symbol.Kind], "", "", "")
		}
	}
}

func (c *cursor) atTab() bool {
	return c.sheetFunction() == "sheet" && c.open[len(c.open)-1].commas == 1
}

// tabsOrHeadings reads the file that the call names. One that cannot be read has nothing to offer.
func (c *completer) tabsOrHeadings(ctx context.Context) {
	file, err := text.ReadData(c.Beside(c.sheetArgument(0)), limits.Tenth)
	if err != nil {
		return
	}
	book, err := data.OpenBook(ctx, file, limits.Tenth)
	if err != nil {
		return
	}
	names, kind, tab := book.Tabs, protocol.CompletionItemKindModule, ""
	if !c.atTab() {
		if c.sheetFunction() == "sheet" {
			tab = c.sheetArgument(1)
		}
		sheet, err := book.Sheet(tab)
		if err != nil {
			return
		}
		names, kind = sheet.Headings(), protocol.CompletionItemKindField
	}
	taken := c.level()[1:]
	for _, name := range names {
		if quoted := wording.Quote(name); name != "" && (c.optionName() != "" || !slices.Contains(taken, quoted) || name == tab) {
			c.add(rankExpected, quoted, kind, "", "", "")
		}
	}
}
