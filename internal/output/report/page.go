package report

import (
	_ "embed" // for the template and the style sheet
	"fmt"
	"html/template"
	"io"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/output/render"
	"github.com/cspc-lang/cspc/internal/util/wording"
	"github.com/cspc-lang/cspc/lang/diag"
)

var (
	//go:embed page.html
	pageTemplate string
	//go:embed report.css
	reportCSS string
)

var templates = sync.OnceValue(func() *template.Template {
	colourOfMember := func(member ground.Cell) colour { return colourOf(member.Int) }
	return template.Must(template.New("report").Funcs(template.FuncMap{"colourOf": colourOfMember, "message": MessageHTML}).Parse(pageTemplate))
})

// MessageHTML escapes a message, and sets what it has between backticks as code.
func MessageHTML(message string) template.HTML {
	return template.HTML(quoted.ReplaceAllString(template.HTMLEscapeString(message), "<code>$1</code>"))
}

var quoted = regexp.MustCompile("`([^`]+)`")

// colourRules spell the hue out. Were it a CSS variable, each cell would copy the hundreds of variables that an editor's theme sets.
const colourRules = `.report td.c%[1]d { background: color-mix(in srgb, %[2]s var(--tint), var(--page)); }
.report .bar.c%[1]d rect { fill: color-mix(in srgb, %[2]s 45%%, var(--page)); stroke: %[2]s; }
.report .legend .c%[1]d::before { background: color-mix(in srgb, %[2]s 45%%, var(--page)); border-color: %[2]s; }
`

// Stylesheet returns the CSS of a fragment. Its colours come from a few variables on the class "report", which a host may set.
func Stylesheet() string {
	var css strings.Builder
	css.WriteString(reportCSS)
	for i, rgb := range palette {
		fmt.Fprintf(&css, colourRules, i+1, fmt.Sprintf("#%02x%02x%02x", rgb[0], rgb[1], rgb[2]))
	}
	return css.String()
}

// WritePage writes one HTML page that needs nothing else. It names no folder above the model's, since it is for sending.
func (d *Document) WritePage(w io.Writer) error {
	return templates().ExecuteTemplate(w, "page", d.page(true))
}

// WriteFragment writes the page's body, which has no inline style or script.
// Whatever has a place in a file is a link with the attributes data-file, data-line and data-column.
// A large table is left for the host to draw, from the JSON in its template element. The attribute data-key tells a part from one solution to the next.
func (d *Document) WriteFragment(w io.Writer) error {
	return templates().ExecuteTemplate(w, "fragment", d.page(false))
}

type page struct {
	Title, Model, Data       string
	Status, Verdict, Summary string
	CSS                      template.CSS
	Figures                  []figure
	Warnings                 []link
	Sections                 []section
	Charts                   []chartSection
	ChartsRemark             string
	Lists                    []listSection
	ListsFirst               bool
	Unshown                  []section

	standalone bool
}

// A link is a text that leads to its source where there is an editor to show that.
type link struct {
	Text, Place string
	To          *render.Place
}

// A figure is one number or word that stands at the top.
type figure struct {
	Name        link
	Value, Note string
}

type section struct {
	Name  link
	Wide  bool
	Chart *gantt
	Table template.HTML
	Bands []template.HTML // in place of Table on paper, if that is too wide

	Virtual template.HTML // in place of Table in a fragment, if that is large
	Remark  string
}

type chartSection struct {
	Name  link
	Chart *gantt
}

type listSection struct {
	Title, Tally, Amount string
	Groups               []listGroup
}

type listGroup struct {
	Label, Tally string
	Open         bool
	Entries      []figure
	More         string // how many entries are left out
}

func (d *Document) page(standalone bool) *page {
	p := &page{
		Title: d.title(), Model: filepath.Base(d.model.Source.Name), Data: strings.Join(d.dataNames(), ", "),
		Status: string(d.Status), Verdict: d.verdict(), Summary: wording.Capitalised(d.Summary), ListsFirst: d.ListsFirst, standalone: standalone,
	}
	if standalone {
		p.CSS = template.CSS(Stylesheet())
	}
	for i, o := range d.objectives {
		f := figure{Name: p.link(o.Text, o.At), Value: wording.Number(o.Value)}
		if bound := d.openBound(i); bound != nil {
			f.Note = "proven bound " + wording.Number(bound)
		}
		p.Figures = append(p.Figures, f)
	}
	for _, warning := range d.Warnings {
		p.Warnings = append(p.Warnings, p.link(warning.Message, warning.Location))
	}
	const mostFigures = 6
	shown := d.shown
	if singles, others := splitSingles(shown); len(singles) <= mostFigures {
		for _, a := range singles {
			p.Figures = append(p.Figures, figure{Name: p.link(a.Name, d.placeOf(a)), Value: a.Cell(0).String()})
		}
		shown = others
	}
	p.Sections, p.Unshown = d.sections(p, slices.Concat(d.tables, shown)), d.sections(p, d.unshown())
	charts, undrawn := d.resourceCharts()
	if undrawn > 0 {
		p.ChartsRemark = "The charts leave out " + wording.Count(undrawn, "resource") + ", for which there is no room."
	}
	for _, chart := range charts {
		p.Charts = append(p.Charts, chartSection{p.link(chart.Title, chart.At), chart})
	}
	for _, list := range d.Lists {
		p.Lists = append(p.Lists, p.list(list))
	}
	return p
}

func (d *Document) sections(p *page, arrays []render.Array) []section {
	var sections []section
	add := func(name link, t table) {
		s, writer := section{Name: name, Chart: ganttOf(t)}, newTableWriter(t)
		s.Wide = s.Chart != nil || t.isGrid
		switch {
		case p.standalone:
			s.Table, s.Bands = writer.html(t.labels, len(t.headings)), writer.printBands()
		case t.isLarge():
			s.Virtual, s.Remark = writer.virtual()
		default:
			s.Table = writer.html(t.labels, len(t.headings))
		}
		sections = append(sections, s)
	}
	singles, others := splitSingles(arrays)
	if len(singles) > 0 {
		add(link{Text: singlesTab}, tableOfSingles(singlesTab, singles))
	}
	for _, a := range others {
		add(p.link(a.Name, d.placeOf(a)), tableOf(a))
	}
	return sections
}

func (d *Document) placeOf(a render.Array) diag.Location {
	for _, output := range d.model.Outputs {
		if output.Name == a.Name && !a.Variable {
			return d.model.At(output.Span)
		}
	}
	for _, declaration := range d.model.Declarations {
		if declaration.Name == a.Name {
			return d.model.At(declaration.Span)
		}
	}
	return diag.Location{}
}

func (p *page) list(l List) listSection {
	const mostEntriesOpen, mostEntriesOfFragment = 40, 500
	s := listSection{Title: l.topic.title, Tally: l.tally(), Amount: l.topic.amount}
	for _, g := range l.groups {
		shown := listGroup{Label: g.label, Tally: g.tally(l.topic), Open: len(g.entries) <= mostEntriesOpen}
		entries := g.entries
		if more := len(entries) - mostEntriesOfFragment; more > 0 && !p.standalone {
			entries, shown.More = g.greatest(mostEntriesOfFragment), wording.Thousands(more)
		}
		for _, entry := range entries {
			shown.Entries = append(shown.Entries, figure{Name: p.link(entry.where(), entry.at), Value: wording.Number(entry.Amount)})
		}
		s.Groups = append(s.Groups, shown)
	}
	return s
}

func (p *page) link(text string, at diag.Location) link {
	l := link{Text: text, Place: PlaceText(at)}
	if at.File != nil && at.Cell() == "" && !p.standalone {
		l.To = new(render.PlaceOf(at))
	}
	return l
}

// PlaceText names a place briefly, as in "rota.csp:7" or "ward.xlsx:Staff!C7".
func PlaceText(at diag.Location) string {
	if at.File == nil {
		return ""
	}
	if cell := at.Cell(); cell != "" {
		return filepath.Base(at.File.Name) + ":" + cell
	}
	return fmt.Sprintf("%s:%d", filepath.Base(at.File.Name), at.File.Position(at.Span.Start).Line)
}
