package unroll

import (
	"slices"
	"strconv"

	"github.com/cspc-lang/cspc/internal/formats/data"
	"github.com/cspc-lang/cspc/internal/util/wording"
	"github.com/cspc-lang/cspc/lang/ast"
	"github.com/cspc-lang/cspc/lang/diag"
)

// entry returns what data has for a name, or nil if that cannot be used. It reports false if the model's own value holds.
func (u *unroller) entry(name *ast.Name, needed bool) (entry *data.Entry, given bool) {
	symbol := u.Names.Of(name)
	found, ok := u.Data[name.Text]
	switch {
	case u.DataLost || symbol == nil && needed:
		return nil, true
	case !ok && needed:
		u.missing = append(u.missing, symbol)
		return nil, true
	case !ok || symbol == nil:
		return nil, false
	case found.Fault != nil:
		u.report(*found.Fault)
		return nil, true
	}
	u.origins[symbol] = found.File.Name
	return &found, true
}

// given returns the value that data gives a param, which is unknown if it is needed and missing.
func (u *unroller) given(name *ast.Name, needed bool) (v value, given bool) {
	entry, given := u.entry(name, needed)
	if entry != nil {
		v = u.fromData(&entry.Value, source{file: entry.File, at: name})
	}
	return v, given
}

// A source is a file of data, with the place in the model that asks for it.
type source struct {
	file *diag.File
	at   ast.Node
	csv  bool
}

func (u *unroller) fromData(d *data.Value, in source) value {
	u.spend(stepsPerCell)
	from := u.originSlab.New()
	from.place = diag.Location{File: in.file, Span: d.Span}
	v := value{known: true, n: d.Int, ref: from}
	switch d.Kind {
	case data.Ints, data.Matrix:
		u.room(int64(len(d.Cells)), in.at)
		a := u.packed(d.Cells, int64(d.Width))
		a.origin, from.packed, from.spelt = from, !in.csv, in.csv
		return a.list()
	case data.List:
		items := make([]value, len(d.Items))
		for i := range items {
			items[i] = u.fromData(&d.Items[i], in)
		}
		v = u.listOf(items, in.at)
		v.array().origin = from
		return v
	case data.Wildcard:
		v.kind = kindWildcard
		return v
	case data.String:
		return u.wordFromData(d.Text, from)
	case data.Bool:
		v.kind = kindTruth
	case data.Number:
		if v.kind, v.places = kindInteger, uint8(d.Places); d.Places > 0 {
			v.kind = kindDecimal
		}
	}
	if d.Text != "" {
		from.spelt, from.names = true, u.named(d.Text)
	}
	return v
}

func (u *unroller) wordFromData(text string, from *origin) value {
	from.names = u.named(text)
	if len(from.names.members) == 0 {
		if text == "_" {
			return value{kind: kindWildcard, known: true, ref: from}
		}
		if !from.names.inData {
			from.names.inData, u.dataWords = true, append(u.dataWords, from)
		}
	}
	return value{kind: kindWord, known: true, ref: from}
}

// checkDataWords reports the strings in data that never became a member, even those that nothing used.
func (u *unroller) checkDataWords() {
	const mostShown = 20
	shown := 0
	for _, from := range u.dataWords {
		if len(from.names.members) == 0 && !u.enumOpen && shown < mostShown {
			shown++
			u.noMember(value{kind: kindWord, known: true, ref: from}, nil, nil)
		}
	}
}

// readCSV reads the rows that a call of csv asks for. It returns no file if it cannot.
func (u *unroller) readCSV(call *ast.Call) (data.Value, *diag.File) {
	const form = "call it as `csv(\"file.csv\", \"heading\", ...)`"
	if len(call.Args) == 0 {
		u.fail(call, codeArguments, form, "`csv` needs the name of a file")
		return data.Value{}, nil
	}
	var texts []string
	for _, arg := range call.Args {
		text, ok := arg.(*ast.String)
		if !ok {
			u.fail(arg, codeType, form, "the file and the headings are written as strings")
			return data.Value{}, nil
		}
		texts = append(texts, text.Value)
	}
	if u.dry > 0 {
		return data.Value{}, nil
	}
	file, err := u.Read(texts[0], call.Span())
	if err != nil {
		u.fail(call.Args[0], CodeDataFile, "", "%v", err)
		return data.Value{}, nil
	}
	u.spend(int64(len(file.Text)) / 8)
	rows, problems := data.CSV(u.ctx, file, texts[1:])
	u.poll()
	for _, problem := range problems {
		// One place may have several faults: a row may lack two headings.
		u.reported[problem.Location] = slices.ContainsFunc(u.diagnostics, func(d diag.Diagnostic) bool {
			return d.Location == problem.Location && d.Message == problem.Message
		})
		problem.Related = append(problem.Related, diag.Note{Location: u.at(call), Message: "it is read here"})
		u.report(problem)
	}
	if len(problems) > 0 {
		return data.Value{}, nil
	}
	return rows, file
}

func (u *unroller) csv(call *ast.Call) value {
	if v, read := u.invariants[call]; read {
		return v
	}
	rows, file := u.readCSV(call)
	var v value
	if file != nil {
		if rows.Width == 1 {
			rows.Width = 0
		}
		for i, row := range rows.Items {
			if len(row.Items) == 1 {
				rows.Items[i] = row.Items[0]
			}
		}
		v = u.fromData(&rows, source{file: file, at: call, csv: true})
	}
	if u.dry == 0 {
		u.invariants[call] = v
	}
	return v
}

// membersFromData gives an enum the members in data or, failing that, in a CSV column. It reports whether it could.
func (u *unroller) membersFromData(e *enum, s *ast.Enum, csv *ast.Call) bool {
	entry, given := u.entry(s.Name, csv == nil)
	if !given {
		return u.membersFromCSV(e, csv)
	}
	if entry == nil {
		return false
	}
	complain := func(span diag.Span, message string) bool {
		u.report(diag.Diagnostic{
			Location: diag.Location{File: entry.File, Span: span}, Code: codeDataValue, Message: message,
			Related: []diag.Note{{Location: u.at(s.Name), Message: "the enum is declared here"}},
		})
		return false
	}
	if entry.Value.Kind != data.List {
		return complain(entry.Value.Span, "the members of `"+e.Name+"` must be a list of strings, as in [\"a\", \"b\"]")
	}
	whole := true
	for _, item := range entry.Value.Items {
		if item.Kind != data.String {
			whole = complain(item.Span, "a member of `"+e.Name+"` must be a string")
		} else if !u.addMember(e, item.Text) {
			complain(item.Span, "the member "+wording.Quote(item.Text)+" is given twice")
		}
	}
	return whole
}

func (u *unroller) membersFromCSV(e *enum, call *ast.Call) bool {
	rows, file := u.readCSV(call)
	if file == nil {
		return false
	}
	if rows.Width > 1 || len(rows.Items) > 0 && len(rows.Items[0].Items) > 1 {
		u.fail(call, codeArguments, "name one heading, as in `csv(\"staff.csv\", \"name\")`", "an enum takes its members from one column")
		return false
	}
	for _, cell := range rows.Cells {
		u.addMember(e, strconv.FormatInt(cell, 10))
	}
	for _, row := range rows.Items {
		if cell := row.Items[0]; cell.Kind != data.Wildcard {
			u.addMember(e, cell.Text)
		}
	}
	return true
}
