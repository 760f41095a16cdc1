// Package answer puts a question to a model, and words the answer for an editor: as text,
// as the HTML of a results panel, as notes beside the source, and as files to export.
package answer

import (
	"context"
	"errors"
	"path/filepath"
	"strings"

	"go.lsp.dev/protocol"

	"github.com/cspc-lang/cspc/internal/check/load"
	"github.com/cspc-lang/cspc/internal/file/text"
	"github.com/cspc-lang/cspc/internal/lsp/insight"
	"github.com/cspc-lang/cspc/internal/lsp/markdown"
	"github.com/cspc-lang/cspc/internal/lsp/phrase"
	"github.com/cspc-lang/cspc/internal/output/render"
	"github.com/cspc-lang/cspc/internal/output/report"
	"github.com/cspc-lang/cspc/internal/pipeline"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/util/wording"
	"github.com/cspc-lang/cspc/internal/util/work"
	"github.com/cspc-lang/cspc/lang/diag"
)

// A Question is what can be asked of a model.
type Question string

// The questions, named as their commands are.
const (
	Run     Question = "run"
	Count   Question = "count"
	Explain Question = "explain"
	Relax   Question = "relax"
	Values  Question = "values"
	Test    Question = "test"
)

// The statuses that the engines do not have.
const (
	Exact  engine.Status = "exact"
	Error  engine.Status = "error"
	Passed engine.Status = "passed"
	Failed engine.Status = "failed"
)

// longestText is in bytes. An editor is no place to read more.
const longestText = 1 << 20

// assumptionsFile is the name under which a conflict or an error shows the assumptions.
const assumptionsFile = "picks"

// Options refine a question, as the flags of the same names do.
type Options struct {
	Assume     []string `json:"assume,omitzero"`
	Only       []string `json:"only,omitzero"`
	Keep       []string `json:"keep,omitzero"`
	By         string   `json:"by,omitzero"`
	Near       string   `json:"near,omitzero"`       // the path of a saved solution
	NearAnswer string   `json:"nearAnswer,omitzero"` // or the ID of an earlier answer, whose path the server then puts in Near
}

// The values of Options.By.
const (
	ByCount  = "count"
	ByAmount = "amount"
)

// A Request is a question, with all that is needed to answer it in another process.
type Request struct {
	Question   Question
	Name, Text string            // of the model
	Included   map[string]string // the text of each file that it includes, as the editor has it, by path
	Data       []string          // in place of its own
	DataName   string            // of the data in use, for people
	Options
	Start  Start  // may be nil
	Panel  bool   // the client shows HTML
	Folder string // for the exports
}

// An Answer is the result of a command.
type Answer struct {
	Status   engine.Status    `json:"status"`
	Summary  string           `json:"summary"` // one line
	Text     string           `json:"text"`
	Conflict []protocol.Range `json:"conflict"`
	Version  int32            `json:"version"` // of the document

	ID           string           `json:"id,omitzero"`
	DataRevision int64            `json:"dataRevision,omitzero"`
	Model        string           `json:"model,omitzero"` // the path by which the HTML's links name the document
	Stopped      bool             `json:"stopped,omitzero"`
	HTML         string           `json:"html,omitzero"`
	Trace        []Point          `json:"trace,omitzero"`
	Relaxed      []protocol.Range `json:"relaxed,omitzero"`
	Expectations []Expectation    `json:"expectations,omitzero"`
	Exports

	Solved *insight.Solved `json:"-"`
	Start  Start           `json:"-"` // for the next run, if this one was stopped

	document *report.Document
}

// An Update tells how the work goes.
type Update struct {
	News  string  `json:"news"`
	Trace []Point `json:"trace,omitzero"`
	Best  *Answer `json:"best,omitzero"` // if it has changed
}

// A job is one request being answered. If its meter stops it, it answers with what it has.
type job struct {
	Request
	ctx       context.Context
	meter     *work.Meter
	model     *pipeline.Model
	unassumed *pipeline.Model // without the request's assumptions
	update    func(Update)
}

var questions = map[Question]func(*job) (Answer, error){
	Run: (*job).run, Count: (*job).count, Explain: (*job).explain, Relax: (*job).relax, Values: (*job).values,
}

// Ask loads a model and answers a question, until ctx ends. It calls update from other goroutines, but not once it has returned.
func Ask(ctx context.Context, request Request, update func(Update)) Answer {
	j := &job{Request: request, ctx: ctx, meter: work.New(ctx, work.Unlimited), update: update}
	answer, err := j.answer()
	invalid, isInvalid := errors.AsType[*pipeline.InvalidError](err)
	fault, located := errors.AsType[diag.Diagnostic](err)
	switch {
	case isInvalid && len(invalid.Diagnostics) == 1 && phrase.ForEditor(invalid.Diagnostics[0]).Help == phrase.ChooseData:
		answer = j.faulty("The model needs its data", invalid.Diagnostics...)
	case isInvalid:
		answer = j.faulty("The model cannot be run as it is", invalid.Diagnostics...)
	case located:
		answer = j.faulty("The model cannot be solved", fault)
	case work.Stopped(err):
		answer = j.verdict(engine.Unknown, "Stopped while reading the model")
	case err != nil:
		answer = j.verdict(Error, "No answer: "+j.shortPaths(phrase.WithoutFlags(err.Error())))
	}
	answer.Stopped = ctx.Err() != nil && answer.Status != engine.Optimal
	answer.Text = markdown.Shorten(answer.Text, longestText)
	return answer
}

func (j *job) answer() (Answer, error) {
	loaded, err := load.Source(j.ctx, &diag.File{Name: j.Name, Text: j.Text}, load.Options{Data: j.Data, Read: j.read})
	if err != nil {
		return Answer{}, err
	}
	if j.Question == Test {
		return j.test(loaded)
	}
	j.unassumed, err = pipeline.Accept(loaded)
	if err != nil {
		return Answer{}, err
	}
	j.model, err = j.unassumed.Assume(j.ctx, assumptionsFile, j.Assume...)
	if err != nil {
		return Answer{}, err
	}
	return questions[j.Question](j)
}

func (j *job) read(path string) (*diag.File, error) {
	if content, included := j.Included[path]; included {
		return &diag.File{Name: path, Text: content}, nil
	}
	return text.ReadData(path, 0)
}

// lasting is the context for wording an answer, which goes on after the solver has been stopped.
func (j *job) lasting() context.Context { return context.WithoutCancel(j.ctx) }

// Failure is the answer of a worker that gave none.
func Failure(request Request, summary string) Answer {
	return (&job{Request: request}).verdict(Error, summary)
}

// CutShort makes the best answer so far the last, for a reason.
func (a Answer) CutShort(reason string) Answer {
	a.Summary, a.Stopped = reason+". The best solution before that is kept", true
	a.HTML = fragment("failure", a.Summary) + a.HTML
	return a
}

// verdict returns an answer that is only its summary.
func (j *job) verdict(status engine.Status, summary string) Answer {
	return j.withPage(Answer{Status: status, Summary: summary}, "verdict", nil)
}

func (j *job) faulty(summary string, faults ...diag.Diagnostic) Answer {
	const mostFaults = 20
	var text strings.Builder
	var shown []faultRow
	for _, fault := range faults[:min(len(faults), mostFaults)] {
		fault = phrase.ForEditor(fault)
		render.Diagnostic(&text, render.Style{}, fault)
		shown = append(shown, faultRow{linkTo(j.shortPaths(fault.Message), fault.Location), j.shortPaths(fault.Help), fault.Help == phrase.ChooseData})
	}
	answer := j.withPage(Answer{Status: Error, Summary: summary, Text: j.shortPaths(text.String())}, "faults", shown)
	if len(faults) > 0 {
		answer.Summary += ": " + shown[0].Message.Text
	}
	return answer
}

// shortPaths names the files in a text from the model's folder.
func (j *job) shortPaths(text string) string {
	folder := filepath.Dir(j.Name)
	if folder == filepath.Dir(folder) {
		return text
	}
	return strings.ReplaceAll(text, folder+string(filepath.Separator), "")
}

// credit names the methods at the end of a summary.
func credit(methods []engine.Method) string {
	var names []string
	for _, method := range methods {
		names = append(names, string(method))
	}
	if names == nil {
		return ""
	}
	return ", by " + wording.List(names, "and")
}
