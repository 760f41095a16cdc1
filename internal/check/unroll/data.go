package unroll

import (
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
func (u *unroller) given(s *ast.Param) (v value, given bool) {
	entry, given := u.entry(s.Name, s.Value == nil)
	if entry != nil {
		v = u.fromData(&entry.Value, source{file: entry.File, at: s.Name, dimensions: len(s.Indices)})
	}
	return v, given
}

// A source is a file of data, with the place in the model that asks for it.
type source struct {
	file       *diag.File
	at         ast.Node
	dimensions int // how many index sets are left, to whose members an object may be keyed

	sheet *sheetOrigin // nil unless it is a sheet
	row   int32
	blank value
}

func (u *unroller) originOf(d *data.Value, in source) *origin {
	u.spend(stepsPerCell)
	from := u.originSlab.New()
	from.place, from.sheet, from.row = diag.Location{File: in.file, Span: d.Span}, in.sheet, in.row
	return from
}

func (u *unroller) listFromData(items []value, d *data.Value, in source) value {
	list := u.listOf(items, in.at)
	list.array().origin = u.originOf(d, in)
	return list
}

// collectionFromData returns a list, or the values of an object as one, for keyed to put in order.
func (u *unroller) collectionFromData(d *data.Value, in source) value {
	stride := 1
	if d.Kind == data.Object {
		stride = 2
		if in.dimensions <= 0 {
			return u.report(diag.Diagnostic{
				Location: diag.Location{File: in.file, Span: d.Span}, Code: codeDataValue, Message: "an object cannot be a value here",
				Help:    "it needs an index set for its keys, as in `param cost[Colour]`; a list of records is read with `sheet(file, key, heading, ...)`",
				Related: []diag.Note{{Location: u.at(in.at), Message: "the param is declared here"}},
			})
		}
	}
	in.dimensions--
	items := make([]value, len(d.Items)/stride)
	for i := range items {
		items[i] = u.fromData(&d.Items[stride*i+stride-1], in)
		if !items[i].known {
			return value{} // one object out of place speaks for the rest
		}
		u.readIfNoMember(&items[i])
	}
	list := u.listFromData(items, d, in)
	if d.Kind == data.Object {
		list.array().origin.datum = d
	}
	return list
}

// readIfNoMember reads a date or a time in JSON or -D as its number.
func (u *unroller) readIfNoMember(v *value) {
	if v.kind == kindWord && !v.origin().names.isMember() && u.inText == 0 {
		readInPlace(v)
	}
}

func (u *unroller) fromData(d *data.Value, in source) value {
	if d.Kind == data.List || d.Kind == data.Object {
		return u.collectionFromData(d, in)
	}
	if d.Kind == data.Blank {
		return in.blank
	}
	from := u.originOf(d, in)
	v := value{known: true, n: d.Int, ref: from}
	switch d.Kind {
	case data.Ints, data.Matrix:
		u.room(int64(len(d.Cells)), in.at)
		a := u.packed(d.Cells, int64(d.Width))
		a.origin, from.packed, from.spelt, from.row = from, in.sheet == nil, in.sheet != nil, noRow
		return a.list()
	case data.Wildcard:
		v.kind = kindWildcard
		return v
	case data.String:
		if d.Reading == data.Date {
			u.days.Add(d.Int)
		}
		from.datum = d
		if in.sheet != nil && d.Reading == data.NoReading && u.inText == 0 {
			return u.wordFromData(u.spellingOfMember(d.Text), from)
		}
		return u.wordFromData(d.Text, from)
	case data.Bool:
		v.kind = kindTruth
	default:
		v.kind, v.places = kindInteger, uint8(d.Places)
		if d.Places > 0 {
			v.kind = kindDecimal
		}
	}
	if d.Text != "" {
		from.spelt, from.names, from.datum = true, u.named(d.Text), d
	}
	return v
}

func (u *unroller) wordFromData(text string, from *origin) value {
	from.names = u.named(text)
	if len(from.names.members) == 0 {
		if text == "_" {
			return value{kind: kindWildcard, known: true, ref: from}
		}
		if !from.names.inData && u.inText == 0 && !hasReading(from.datum) {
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
		if len(from.names.members) > 0 || u.enumOpen || shown == mostShown {
			continue
		}
		shown++
		if why, help := from.datum.Reading.Obstacle(); why != "" {
			u.report(diag.Diagnostic{Location: from.place, Code: codeDataValue, Message: from.quoted() + " cannot be read as a number: " + why, Help: help})
		} else {
			u.noMember(value{kind: kindWord, known: true, ref: from}, nil, nil)
		}
	}
}

// membersFromData gives an enum the members in data or, failing that, in a column of a sheet. It reports whether it could.
func (u *unroller) membersFromData(e *enum, s *ast.Enum, sheet *ast.Call) bool {
	entry, given := u.entry(s.Name, sheet == nil)
	if !given {
		return u.membersFromSheet(e, sheet)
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

// keyed returns the values of a JSON object in the order of the index set that its keys name. Any other list it returns as it is.
func (u *unroller) keyed(list value, a axis, index *ast.Index) value {
	from := list.array().origin
	if from == nil || from.datum == nil || !list.known {
		return list
	}
	u.room(a.len, index)
	order, problems := data.KeyOrder(from.datum, u.labelsOf(a, index), from.place.File)
	for _, problem := range problems {
		problem.Related = append(problem.Related, diag.Note{Location: u.at(index), Message: "the index set is stated here"})
		u.report(problem)
	}
	if len(problems) > 0 {
		return value{}
	}
	items := make([]value, len(order))
	for i, place := range order {
		items[i] = list.stored(int64(place))
	}
	list = u.listOf(items, index)
	list.array().origin = &origin{place: from.place}
	return list
}
