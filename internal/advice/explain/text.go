package explain

import (
	"context"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/cspc-lang/cspc/internal/formats/xcsp3"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/output/render"
	"github.com/cspc-lang/cspc/internal/syntax/unparse"
	"github.com/cspc-lang/cspc/internal/util/wording"
	"github.com/cspc-lang/cspc/lang/ast"
	"github.com/cspc-lang/cspc/lang/diag"
)

// Past these sizes the text sums up, and only the JSON has everything.
const (
	mostEntries = 40
	mostHops    = 100
	mostNames   = 8
	longestLine = 160
	examples    = 3 // of a statement's entries, in a conflict that is summed up
)

type page struct {
	*Conflict
	w        io.Writer
	style    render.Style
	gutter   int
	abridged bool
	file     *diag.File // that the lines so far are of
}

// Write prints the conflict for people, below a status line that is the caller's to print.
func (c *Conflict) Write(w io.Writer, style render.Style) {
	p := &page{Conflict: c, w: w, style: style}
	p.file = c.Model.Source
	p.fitGutter(c.Model.Source)
	for _, s := range c.shares() {
		p.fitGutter(c.Model.At(s.Node.Span()).File)
	}
	if len(c.Entries) == 0 {
		v := c.background()[0]
		declaration := c.Model.DeclarationOf(v)
		p.heading(fmt.Sprintf("The domain of %s in %s is empty:", c.Model.VarName(v), c.Model.Source.Name))
		at := c.Model.At(declaration.Span)
		indent := at.Span.Start - at.File.Line(at.File.Position(at.Span.Start).Line).Start
		p.quote(diag.Span{Start: declaration.Span.Start - indent, End: declaration.DomainSpan.End})
		return
	}
	p.heading(c.headline())
	ch := c.chain()
	p.statements(ch == nil)
	if ch != nil {
		p.writeChain(ch)
	} else {
		p.domains()
	}
	p.writeDetails()
	p.closing()
}

func (c *Conflict) headline() string {
	switch len(c.Entries) {
	case 1:
		return fmt.Sprintf("This constraint of %s cannot hold:", c.Model.Source.Name)
	case 2:
		return fmt.Sprintf("These 2 constraints of %s cannot both hold:", c.Model.Source.Name)
	}
	return fmt.Sprintf("These %s of %s cannot all hold:", wording.Count(len(c.Entries), "constraint"), c.Model.Source.Name)
}

func (p *page) heading(text string) {
	fmt.Fprintf(p.w, "%s\n\n", p.style.Bold(render.Printable(text)))
}

func (p *page) row(margin, text string) {
	fmt.Fprintln(p.w, p.style.Accent(render.PadLeft(margin, p.gutter)+" |"), text)
}

func (p *page) fitGutter(file *diag.File) {
	p.gutter = max(p.gutter, 2+len(strconv.Itoa(file.Position(int32(len(file.Text))).Line)))
}

// enter names the file that the next lines are of, if it is not that of the last.
func (p *page) enter(file *diag.File) {
	if file != p.file {
		fmt.Fprintln(p.w, p.style.Accent(render.PadLeft("in", p.gutter)+" "+render.Printable(file.Name)+":"))
	}
	p.file = file
}

// margin returns the number of the line that a span starts on, which is to be printed next.
func (p *page) margin(span diag.Span) string {
	at := p.Model.At(span)
	p.enter(at.File)
	return strconv.Itoa(at.File.Position(at.Span.Start).Line)
}

// quoteStatement puts XCSP3 in the language's own words, since a line of it may be only a group's arguments.
func (p *page) quoteStatement(statement *ground.Statement) {
	if xcsp3.Is(p.Model.Source) {
		tree := &ast.File{Source: p.Model.Source, Statements: []ast.Stmt{statement.Node}}
		if text, err := unparse.File(context.Background(), tree, nil); err == nil {
			p.row(p.margin(statement.Node.Span()), render.Printable(wording.Clip(strings.Join(strings.Fields(text), " "), longestLine)))
			return
		}
	}
	p.quote(statement.Node.Span())
}

// quote prints the first few lines of a span, without the indentation that they share.
func (p *page) quote(span diag.Span) {
	const mostLines = 4
	at := p.Model.At(span)
	source, span := at.File, at.Span
	p.enter(source)
	first, last := source.Position(span.Start), source.Position(span.End).Line
	for number := first.Line; number <= min(last, first.Line+mostLines-1); number++ {
		line := source.Line(number)
		text := source.Text[max(line.Start, span.Start):min(line.End, span.End)]
		indent := len(text) - len(strings.TrimLeft(text, " \t"))
		text = wording.Clip(text[min(indent, first.Column-1):], longestLine)
		if number == first.Line+mostLines-1 && number < last {
			text += " …"
		}
		p.row(strconv.Itoa(number), render.Printable(text))
	}
}

// statements quotes each statement, and if asked lists its entries below it.
func (p *page) statements(withEntries bool) {
	shares := p.shares()
	for _, s := range shares[:min(len(shares), mostEntries)] {
		p.quoteStatement(s.Statement)
		if !withEntries {
			continue
		}
		shown := s.entries
		if len(p.Entries) > mostEntries && len(shown) > examples+1 {
			shown, p.abridged = shown[:examples], true
			p.row("", p.style.Dim(fmt.Sprintf("  %s of its %s, such as:", wording.Thousands(len(s.entries)), wording.Count(s.Instances, "instance"))))
		}
		var rows [][]string
		for _, entry := range shown {
			if cells := p.entryCells(entry); len(cells) > 0 {
				rows = append(rows, cells)
			}
		}
		for _, text := range columns(rows) {
			p.row("", "  "+p.style.Dim(text))
		}
	}
	if more := len(shares) - mostEntries; more > 0 {
		p.row("", p.style.Dim("and "+wording.Count(more, "more statement")))
		p.abridged = true
	}
}

// entryCells gives an entry's bindings, and its variables unless the statement already spells them all out.
func (p *page) entryCells(entry int32) (cells []string) {
	instance := p.Model.Instances[entry]
	if where := instance.Where(); where != "" {
		cells = append(cells, wording.Clip(where, 100)+p.fromRows(entry))
	}
	at := p.Model.At(instance.Statement.Node.Span())
	vars, text := p.variables(entry), strings.ReplaceAll(at.File.Slice(at.Span), ", ", ",")
	if len(vars) > mostNames || slices.ContainsFunc(vars, func(v ground.VarID) bool { return !hasName(text, p.Model.VarName(v)) }) {
		cells = append(cells, "involves "+nameAll(p.Model, vars))
	}
	return cells
}

// fromRows names the rows of sheets that an entry's loops had reached, to follow its bindings.
func (c *Conflict) fromRows(entry int32) string {
	const mostRows = 3
	if rows := c.Model.RowsOf(entry); len(rows) > 0 {
		return " (" + wording.FewOf(rows, mostRows, ground.SheetRow.String) + ")"
	}
	return ""
}

// hasName reports whether text has a name, other than as a part of a longer one.
func hasName(text, name string) bool {
	inName := func(r rune, _ int) bool {
		return r == '_' || unicode.In(r, unicode.Letter, unicode.Digit, unicode.Mark)
	}
	for from := 0; ; from++ {
		skipped := strings.Index(text[from:], name)
		if skipped < 0 {
			return false
		}
		from += skipped
		if !inName(utf8.DecodeLastRuneInString(text[:from])) && !inName(utf8.DecodeRuneInString(text[from+len(name):])) {
			return true
		}
	}
}

func (p *page) writeChain(ch *chain) {
	fmt.Fprintln(p.w)
	p.heading(ch.sentence() + ":")
	const ends = 10
	skipped := 0
	if len(ch.hops) > mostHops {
		skipped, p.abridged = len(ch.hops)-2*ends, true
	}
	var rows [][]string
	widest := 0
	for i, h := range ch.hops {
		if i < ends || i >= ends+skipped {
			rows = append(rows, []string{ch.says(h), ch.sum(i), wording.Clip(ch.source(h), 100)})
			widest = max(widest, len(ch.sum(i)))
		}
	}
	for _, row := range rows {
		row[1] = render.PadLeft(row[1], widest)
	}
	for i, text := range columns(rows) {
		if i == ends && skipped > 0 {
			fmt.Fprintln(p.w, p.style.Dim("  … "+wording.Count(skipped, "more step")))
		}
		fmt.Fprintln(p.w, " ", text)
	}
}

func (p *page) closing() {
	var remarks []string
	switch {
	case !p.Minimal:
		remarks = append(remarks, p.style.Caution("This conflict may not be minimal: some of it may not be needed."))
	case len(p.Entries) > 1:
		remarks = append(remarks, "Without any one of these constraints, the rest of them can hold.")
	}
	if p.abridged {
		remarks = append(remarks, p.style.Dim("`cspc explain --json` lists the whole conflict."))
	}
	if remarks != nil {
		fmt.Fprintf(p.w, "\n%s\n", strings.Join(remarks, "\n"))
	}
}

// columns lines up the cells of some rows.
func columns(rows [][]string) []string {
	widths := map[int]int{}
	for _, row := range rows {
		for i := range row {
			row[i] = render.Printable(row[i])
			widths[i] = max(widths[i], render.Width(row[i]))
		}
	}
	lines := make([]string, len(rows))
	for r, row := range rows {
		for i, cell := range row {
			lines[r] += render.PadRight(cell, widths[i]+3)
		}
		lines[r] = strings.TrimRight(lines[r], " ")
	}
	return lines
}
