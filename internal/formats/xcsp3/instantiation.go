package xcsp3

import (
	"context"
	"slices"
	"strconv"
	"strings"

	"github.com/cspc-lang/cspc/internal/file/text"
	"github.com/cspc-lang/cspc/internal/util/limits"
	"github.com/cspc-lang/cspc/internal/util/wording"
	"github.com/cspc-lang/cspc/lang/diag"
)

const instantiationTag = "<instantiation"

// An Instantiation is a solver's answer.
type Instantiation struct {
	Assignments []Assignment // none for a `*`
	Cost        []int64      // by rank; nil if it is not stated
	Tag         diag.Span
}

// An Assignment gives a value to a variable, which no constraint need mention.
type Assignment struct {
	Variable string // as the language's reports name it
	Value    string
	Span     diag.Span // of the value
	InDomain bool
}

// HasInstantiation reports whether a file is an <instantiation>, or a solver's output with one.
func HasInstantiation(file *diag.File) bool {
	return !text.IsWorkbook(file.Text) && strings.Contains(file.Text, instantiationTag)
}

// ReadInstantiation reads the last <instantiation> in a file, over the variables of a faultless instance.
func ReadInstantiation(ctx context.Context, instance, answer *diag.File, scale limits.Scale) (found Instantiation, faults []diag.Diagnostic) {
	r := newReader(ctx, instance, scale)
	r.attempt(func() {
		r.variables(r.required(r.parseXML(), "variables"))
		r.file = &diag.File{Name: answer.Name, Text: lastInstantiation(answer.Text)}
		found = r.answer(r.parseXML())
	})
	for i := range r.diagnostics {
		if r.file != instance {
			r.diagnostics[i].Location.File = answer
		}
	}
	return found, r.diagnostics
}

// lastInstantiation blanks all the rest of a solver's output, so that spans stay what they were.
// If the element starts on a "v" line, then only such lines are part of it.
func lastInstantiation(output string) string {
	const closingTag = "</instantiation>"
	output = strings.ReplaceAll(output, "\r", "\n")
	start := strings.LastIndex(output, instantiationTag)
	lineStart := strings.LastIndexByte(output[:start], '\n') + 1
	prefixed := strings.TrimSpace(output[lineStart:start]) == "v"
	var kept strings.Builder
	kept.WriteString(strings.Repeat(" ", start))
	for line := range strings.Lines(output[start:]) {
		switch {
		case !prefixed || kept.Len() == start:
		case line[0] == 'v':
			line = " " + line[1:]
		default:
			line = strings.Repeat(" ", len(line))
		}
		if end := strings.Index(line, closingTag); end >= 0 {
			return kept.String() + line[:end] + closingTag
		}
		kept.WriteString(line)
	}
	return kept.String()
}

func (r *reader) answer(e *element) Instantiation {
	found := Instantiation{Tag: e.tag}
	r.choice(e, "type", "solution", "optimum")
	for c := r.scanAttribute(e, e.attribute("cost", "")); c.more(); c.separated() {
		found.Cost = append(found.Cost, c.integer())
	}
	cells, valueList := r.listedCells(r.required(e, "list")), r.required(e, "values")
	values := r.listedValues(valueList)
	// Some solvers write a `*` for each hole of an array, and others nothing.
	if len(values) != len(cells) {
		cells = slices.DeleteFunc(cells, func(v cell) bool { return v.domain() == nil })
	}
	if len(values) != len(cells) {
		r.invalid(valueList.tag, "this gives %s for %s", wording.Count(len(values), "value"), wording.Count(len(cells), "variable"))
	}
	for i, a := range values {
		switch d := cells[i].domain(); {
		case a.Value == "*":
		case d == nil:
			r.invalid(a.Span, "`%s` has no domain, so its value can only be `*`", cells[i])
		default:
			n, err := strconv.ParseInt(a.Value, 10, 64)
			a.Variable, a.InDomain = cells[i].String(), slices.Contains(d.symbols, a.Value) || err == nil && d.integers.Contains(n)
			found.Assignments = append(found.Assignments, a)
		}
	}
	r.finish(e)
	return found
}

// listedCells returns the cells that a list names, holes included.
func (r *reader) listedCells(list *element) (cells []cell) {
	for c := r.scan(list); c.more(); c.separated() {
		start, name := c.pos, c.word()
		if name == "" {
			c.expected("a variable")
		}
		if r.arrays[name] == nil {
			r.invalid(c.since(start), "the instance has no variable `%s`", name)
		}
		c.selection(r.arrays[name], start).each(func(v cell) { cells = append(cells, v) })
	}
	return cells
}

// listedValues returns each integer, symbol and `*`, as often as it is repeated.
func (r *reader) listedValues(list *element) (values []Assignment) {
	for c := r.scan(list); c.more(); c.separated() {
		start := c.pos
		var value string
		switch {
		case c.take("*"):
			value = "*"
		case c.atNumber():
			value = strconv.FormatInt(c.integer(), 10)
		default:
			value = c.word()
		}
		if value == "" {
			c.expected("a value")
		}
		times := c.repeats()
		values = append(values, slices.Repeat([]Assignment{{Value: value, Span: c.since(start)}}, times)...)
	}
	return values
}
