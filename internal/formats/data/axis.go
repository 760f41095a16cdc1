package data

import (
	"fmt"
	"strconv"
	"time"

	"github.com/cspc-lang/cspc/internal/util/wording"
	"github.com/cspc-lang/cspc/lang/diag"
)

// An Axis is an index set, whose indices the labels of rows, of columns or of a JSON object's values may name.
type Axis struct {
	Name     string   // as messages spell it
	Headings []string // under which a column is expected to hold its labels
	Members  []string // nil if the indices are integers
	First    int64    // the first integer
	Len      int

	byText, byFold map[string]int
	byValue        map[labelValue]int
}

// A labelValue is what two spellings of a number, a date or a time have in common.
type labelValue struct {
	n       int64
	places  int8
	reading Reading
}

const noIndex = -1

func valueOf(label *Value) (labelValue, bool) {
	return labelValue{label.Int, label.Places, label.Reading}, label.Kind == Number || label.Reading.Numeric()
}

// index returns which index a label names, counted from 0, or noIndex. A member may be spelt
// in another case, or as another form of its number, date or time, if only one member is like that.
// A date may also be a spreadsheet's serial number.
func (a *Axis) index(label *Value) int {
	i := a.indexAsWritten(label)
	if day, plausible := DayOfSerial(label.Int); i == noIndex && plausible && label.Kind == Number && label.Places == 0 {
		return a.indexAsWritten(&Value{Kind: String, Text: label.Text, Reading: Date, Int: day})
	}
	return i
}

func (a *Axis) indexAsWritten(label *Value) int {
	value, valued := valueOf(label)
	if a.Members == nil {
		if !valued || label.Reading == Amount || value.places != 0 || value.n < a.First || uint64(value.n)-uint64(a.First) >= uint64(a.Len) {
			return noIndex
		}
		return int(value.n - a.First)
	}
	if a.byText == nil {
		a.byText = make(map[string]int, a.Len)
		for i, member := range a.Members {
			a.byText[member] = i
		}
	}
	if i, found := a.byText[label.Text]; found {
		return i
	}
	if a.byFold == nil {
		a.indexOtherSpellings()
	}
	if i, found := a.byValue[value]; found && valued {
		return i
	}
	if i, found := a.byFold[Fold(label.Text)]; found {
		return i
	}
	return noIndex
}

// Find returns which index a label names, counted from 0.
func (a *Axis) Find(label *Value) (i int, found bool) {
	i = a.index(label)
	return i, i != noIndex
}

func (a *Axis) indexOtherSpellings() {
	a.byFold, a.byValue = make(map[string]int, a.Len), map[labelValue]int{}
	for i, member := range Column(a.Members) {
		putUnique(a.byFold, Fold(member.Text), i)
		if value, valued := valueOf(&member); valued {
			putUnique(a.byValue, value, i)
		}
	}
}

func putUnique[K comparable](indices map[K]int, key K, i int) {
	if _, taken := indices[key]; taken {
		i = noIndex
	}
	indices[key] = i
}

// mayName reports whether a label names an index, or would if its day could be told from its month.
func (a *Axis) mayName(label *Value) bool {
	if label.Reading == DoubtfulDate {
		for _, days := range parseDate(label.Text).days {
			if a.index(&Value{Kind: String, Reading: Date, Int: days}) != noIndex {
				return true
			}
		}
	}
	return a.index(label) != noIndex
}

// spell returns index i as labels like the one given would spell it.
func (a *Axis) spell(i int, like []Value) string {
	switch {
	case a.Members != nil:
		return quote(a.Members[i])
	case len(like) > 0 && like[0].Reading == Date:
		return time.Unix(0, 0).UTC().AddDate(0, 0, int(a.First)+i).Format(time.DateOnly)
	}
	return strconv.FormatInt(a.First+int64(i), 10)
}

// A matching finds the label of each index of an axis.
type matching struct {
	axis    *Axis
	file    *diag.File
	noun    string    // what the labels are of
	whole   diag.Span // where a missing label is reported
	partial bool      // an index may go without
	help    string    // for a missing label
}

// order returns the place among the labels of each index, or noIndex where it has none.
func (m matching) order(labels []Value) (order []int, errs []diag.Diagnostic) {
	order = make([]int, m.axis.Len)
	for i := range order {
		order[i] = noIndex
	}
	for place := 0; place < len(labels) && len(errs) < maxErrors; place++ {
		label := &labels[place]
		switch i := m.axis.index(label); {
		case i == noIndex:
			errs = append(errs, m.stranger(label))
		case order[i] != noIndex:
			problem := errorAt(m.file, label.Span, codeLabel, fmt.Sprintf("%s has a %s already", quote(label.Text), m.noun), "keep the one that you mean")
			problem.Related = []diag.Note{{Location: diag.Location{File: m.file, Span: labels[order[i]].Span}, Message: "the first is here"}}
			errs = append(errs, problem)
		default:
			order[i] = place
		}
	}
	if len(errs) > 0 || m.partial || len(labels) == len(order) {
		return order, errs
	}
	const mostShown = 8
	var missing []int
	for i, place := range order {
		if place == noIndex {
			missing = append(missing, i)
		}
	}
	names := wording.FewOf(missing, mostShown, func(i int) string { return m.axis.spell(i, labels) })
	return nil, []diag.Diagnostic{errorAt(m.file, m.whole, codeLabel, fmt.Sprintf("there is no %s for %s of `%s`", m.noun, names, m.axis.Name), m.help)}
}

func (m matching) stranger(label *Value) diag.Diagnostic {
	const mostShown = 8
	a := m.axis
	problem := errorAt(m.file, label.Span, codeLabel, fmt.Sprintf("%s is not in `%s`", quote(label.Text), a.Name), "")
	switch why, help := label.Reading.Obstacle(); {
	case label.Text == "":
		problem.Message, problem.Help = fmt.Sprintf("this %s has no label", m.noun), fmt.Sprintf("fill in which of `%s` it is for", a.Name)
	case label.Reading == DoubtfulDate:
		problem.Message, problem.Help = fmt.Sprintf("%s could be either of two dates: %s", quote(label.Text), why), help
	case a.Members != nil:
		problem.Message = fmt.Sprintf("%s is not a member of `%s`", quote(label.Text), a.Name)
		problem.Help = "its members are " + wording.FewOf(a.Members, mostShown, quote)
		if nearest := wording.Nearest(label.Text, a.Members); nearest != "" {
			problem.Help = fmt.Sprintf("did you mean %s?", quote(nearest))
		}
	case a.Len > 0:
		problem.Help = fmt.Sprintf("it runs from %s to %s", a.spell(0, []Value{*label}), a.spell(a.Len-1, []Value{*label}))
	}
	return problem
}

// KeyOrder returns which value of a JSON object, counted from 0, belongs to each index of an axis.
func KeyOrder(object *Value, axis *Axis, file *diag.File) ([]int, []diag.Diagnostic) {
	texts := make([]string, len(object.Items)/2)
	for i := range texts {
		texts[i] = object.Items[2*i].Text
	}
	keys := Column(texts)
	for i := range keys {
		keys[i].Span = object.Items[2*i].Span
	}
	return matching{axis: axis, file: file, noun: "value", whole: object.Span}.order(keys)
}
