package answer

import (
	_ "embed" // for the templates
	"html/template"
	"path/filepath"
	"strings"
	"sync"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/lsp/phrase"
	"github.com/cspc-lang/cspc/internal/output/render"
	"github.com/cspc-lang/cspc/internal/output/report"
	"github.com/cspc-lang/cspc/internal/util/wording"
	"github.com/cspc-lang/cspc/lang/diag"
)

// The pages of the answers that are not solutions. They have the classes of a report, and like it no inline style or script.
//
//go:embed pages.html
var pages string

var templates = sync.OnceValue(func() *template.Template {
	quote := func(at diag.Location) link {
		const longest = 240
		text := wording.Clip(strings.Join(strings.Fields(at.File.Slice(at.Span)), " "), longest)
		if at.File.Name == assumptionsFile {
			text = strings.TrimPrefix(text, "constraint ")
		}
		return linkTo(text, at)
	}
	row := func(row ground.SheetRow) link {
		to := linkTo("", row.Start)
		to.Text = to.Place
		return to
	}
	parts := func(bindings string) []string { return strings.SplitAfter(bindings, ", ") }
	return template.Must(template.New("").Funcs(template.FuncMap{"quote": quote, "row": row, "message": report.MessageHTML, "parts": parts}).Parse(pages))
})

// longestPage is in bytes. A report shortens each table, so only very many large ones come to this.
const longestPage = 64 << 20

// A link is a text that leads to its source. To is nil if it has none.
type link struct {
	Text, File, Place string
	To                *render.Place
}

func linkTo(text string, at diag.Location) link {
	if at.File == nil || at.File.Name == assumptionsFile {
		return link{Text: text}
	}
	l := link{Text: render.Printable(text), File: filepath.Base(at.File.Name), Place: report.PlaceText(at)}
	if at.Cell() == "" { // an editor cannot open a workbook
		l.To = new(render.PlaceOf(at))
	}
	return l
}

type faultRow struct {
	Message   link
	Help      string
	NeedsData bool
}

// A page is what each template is given.
type page struct {
	Answer
	Model, Data string
	Assumed     bool
	Body        any // as the template needs
}

// withPage gives an answer its HTML, if the client has a panel.
func (j *job) withPage(answer Answer, name string, body any) Answer {
	if j.Panel {
		answer.HTML = fragment(name, page{answer, filepath.Base(j.Name), j.DataName, len(j.Assume) > 0, body})
	}
	return answer
}

func fragment(name string, data any) string {
	var html strings.Builder
	if err := templates().ExecuteTemplate(&html, name, data); err != nil {
		return template.HTMLEscapeString(err.Error())
	}
	return html.String()
}

// withDocument is withPage for an answer with a solution.
func (j *job) withDocument(answer Answer, document *report.Document) Answer {
	if !j.Panel {
		return answer
	}
	for i, warning := range document.Warnings {
		document.Warnings[i] = phrase.ForEditor(warning)
	}
	var html strings.Builder
	if document.WriteFragment(&html) != nil || html.Len() > longestPage {
		return j.withPage(answer, "too large", nil)
	}
	answer.HTML = html.String()
	return answer
}
