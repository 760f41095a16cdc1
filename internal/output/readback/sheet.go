package readback

import (
	"context"
	"slices"

	"github.com/cspc-lang/cspc/internal/formats/data"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/output/report"
	"github.com/cspc-lang/cspc/lang/diag"
)

// A tab is a sheet from its headings down.
type tab struct {
	name string
	file *diag.File
	rows [][]data.Value
	// holds is the variable that the headings name, unless singles says that each row names its own.
	holds   *ground.Declaration
	singles bool
}

func (r *reader) readBook(ctx context.Context, file *diag.File) error {
	book, err := data.OpenBook(ctx, file, r.options.Scale)
	if err != nil {
		return err
	}
	var tabs []tab
	for _, name := range book.Tabs {
		sheet, err := book.Sheet(name)
		if err != nil {
			return err
		}
		if rows := sheet.Rows(); len(rows) > 0 {
			tabs = append(tabs, r.recognise(tab{name: name, file: sheet.File, rows: withoutMargin(rows)}))
		}
	}
	var outputs []tab
	holdsVariables := false
	for i, t := range tabs {
		r.file = t.file
		// An output may have a variable's name, or a column with one, and its tab comes first.
		// A grid with a variable's name in its corner is that variable, whatever its tab is called.
		later := slices.ContainsFunc(tabs[i+1:], func(other tab) bool { return other.holds == t.holds })
		isOutput := r.isOutput(t.name) && (t.holds == nil || t.holds.Name != t.name && len(t.holds.Axes) < 2 || later)
		switch {
		case isOutput, t.holds == nil && slices.ContainsFunc(t.rows[0], func(h data.Value) bool { return r.isOutput(h.Text) }):
			outputs = append(outputs, t)
		case t.singles:
			r.readSingles(t)
			holdsVariables = true
		case t.holds != nil:
			r.readArray(t.holds, t.rows)
			holdsVariables = true
		case t.name != "" && !report.IsNoteTab(t.name, cellAt(t.rows[0], 0).Text):
			r.passOverName(t.rows[0][0].Span, t.name)
		}
	}
	if !holdsVariables {
		r.file = &diag.File{Name: file.Name}
		r.fail(diag.Span{}, "write the file with --out, and a CSV file with --show and a variable's name", "the file holds none of the model's variables")
	}
	for _, t := range outputs {
		r.compareCopy(t)
	}
	return nil
}

// withoutMargin drops the empty columns on the left. No row is blank, so each keeps a cell.
func withoutMargin(rows [][]data.Value) [][]data.Value {
	for !slices.ContainsFunc(rows, func(row []data.Value) bool { return len(row) == 1 || row[0].Kind != data.Blank }) {
		for i := range rows {
			rows[i] = rows[i][1:]
		}
	}
	return rows
}

// recognise finds the headings, which may have come to stand under a title.
func (r *reader) recognise(t tab) tab {
	const mostTitleRows = 5
	if t.name == report.SummaryTab {
		return t
	}
	for i, row := range t.rows[:min(len(t.rows), mostTitleRows+1)] {
		first, second := cellAt(row, 0).Text, cellAt(row, 1).Text
		width := len(row)
		for width > 0 && row[width-1].Kind == data.Blank {
			width--
		}
		if d := r.declarations[first]; d != nil && (len(d.Axes) == 0 && width == 1 || len(d.Axes) > 1 && width >= len(d.Axes)) {
			t.holds = d
		} else if d := r.declarations[second]; d != nil && len(d.Axes) == 1 && (width == 2 || t.name == d.Name) {
			t.holds = d
		}
		t.singles = t.holds == nil && first == report.NameHeading && second == report.ValueHeading
		if t.holds != nil || t.singles {
			t.rows = t.rows[i:]
			return t
		}
	}
	t.holds = r.declarations[t.name]
	return t
}

func cellAt(row []data.Value, column int) data.Value {
	if column < len(row) {
		return row[column]
	}
	end := row[len(row)-1].Span.End
	return data.Value{Kind: data.Blank, Span: diag.Span{Start: end, End: end}}
}

func (r *reader) readSingles(t tab) {
	for _, row := range t.rows[1:] {
		switch d := r.declarations[row[0].Text]; {
		case d != nil && len(d.Axes) == 0:
			r.assign(d, 0, cellAt(row, 1))
		case !r.isOutput(row[0].Text):
			r.passOverName(row[0].Span, row[0].Text)
		}
	}
}

// readArray reads rows that start with their labels, under headings that are labels too if d has several axes.
func (r *reader) readArray(d *ground.Declaration, rows [][]data.Value) {
	rowAxes, width := d.Axes, 1
	columns := map[int]int{len(rowAxes): 0} // from a place in the row to an index
	if len(d.Axes) > 1 {
		last := d.Axes[len(d.Axes)-1]
		rowAxes, width, columns = d.Axes[:len(d.Axes)-1], last.Len, map[int]int{}
		for place, heading := range rows[0] {
			if place < len(rowAxes) || heading.Kind == data.Blank {
				continue
			}
			if index, found := r.index(d, last, heading); found {
				columns[place] = index
			}
		}
	}
	for _, row := range rows[1:] {
		position, found := r.rowPosition(d, rowAxes, row)
		for place := len(rowAxes); found && place < len(row); place++ {
			if index, headed := columns[place]; headed {
				r.assign(d, position*width+index, row[place])
			}
		}
	}
}

func (r *reader) rowPosition(d *ground.Declaration, axes []ground.Axis, row []data.Value) (position int, found bool) {
	for place, axis := range axes {
		index, found := r.index(d, axis, cellAt(row, place))
		if !found {
			return 0, false
		}
		position = position*axis.Len + index
	}
	return position, true
}

// compareCopy warns of an output that is nearly a copy of a variable: an edit may have been made on the wrong tab.
func (r *reader) compareCopy(t tab) {
	for _, d := range r.model.Declarations {
		if len(d.Axes) == 0 {
			continue
		}
		trial := newReader(r.model, Options{})
		trial.file = t.file
		trial.readArray(d, t.rows)
		differing := slices.DeleteFunc(trial.values, func(v Value) bool {
			at, given := r.given[v.Var]
			return given && r.values[at].Int == v.Int
		})
		if len(trial.diagnostics) == 0 && len(trial.given) == d.Len && len(differing) > 0 && 2*len(differing) <= d.Len {
			r.file = t.file
			r.passOver(differing[0].At.Span, "edit the tab of `"+d.Name+"`", "this tab is an output, and here it differs from `%s`", d.VarName(differing[0].Var))
		}
	}
}
