package unroll

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/util/wording"
	"github.com/cspc-lang/cspc/lang/ast"
)

// A notation marks a number that an output shows as a date, as a time, or divided by a constant.
type notation struct {
	kind    ground.CellKind
	divisor *big.Rat
}

func (*notation) referent() {}

var notations = map[string]*notation{"date": {kind: ground.DateCell}, "clock": {kind: ground.ClockCell}}

// The days of the years 1 to 9999.
const firstDate, lastDate = -719_162, 2_932_896

func (v *value) notation() *notation {
	n, _ := v.ref.(*notation)
	return n
}

// formatted evaluates a call of date or clock.
func (u *unroller) formatted(e *ast.Call) value {
	v, shownAs := u.integral(u.argument(e, 0), e.Args[0]), notations[e.Func.Text]
	switch {
	case u.symbolicOutput != nil:
		return u.notated(v, shownAs)
	case !u.inOutput:
		u.fault(e, codeMisplaced, "elsewhere, write a time as `08:30` and a date as `day(\"2027-01-04\")`",
			"`%s` only says how an output shows a number", e.Func.Text)
	case !v.known:
	case shownAs.kind == ground.DateCell && (v.n < firstDate || v.n > lastDate):
		u.fault(e, codeIndex, "", "day %d is not in the years 1 to 9999", v.n)
	default:
		return value{kind: kindInteger, known: true, n: v.n, ref: shownAs}
	}
	return value{kind: kindInteger}
}

// wordsIn returns the texts of the names and the strings.
func wordsIn(items []ast.Expr) []string {
	var texts []string
	for _, item := range items {
		switch item := item.(type) {
		case *ast.Name:
			texts = append(texts, item.Text)
		case *ast.String:
			texts = append(texts, item.Value)
		}
	}
	return texts
}

func (u *unroller) checkHeadings(s *ast.Output) {
	texts := wordsIn(s.Headings)
	for i, text := range texts {
		if slices.Index(texts, text) < i {
			u.fail(s.Headings[i], codeShape, "", "the table has two columns headed %s", wording.Quote(text))
		}
	}
}

// checkRows holds a table's value to its headings. A table of one column may also be a plain list or a set.
func (u *unroller) checkRows(s *ast.Output, v value) {
	help := fmt.Sprintf("write a row in parentheses for each item, as in `[(%s) for ...]`", strings.Join(wordsIn(s.Headings), ", "))
	if v.kind != kindList && v.kind != kindSet {
		u.mismatch(v, s.Value, "a list of rows", help)
		return
	}
	if len(s.Headings) == 1 {
		return
	}
	check := func(row value) {
		if row.kind != kindList {
			u.mismatch(row, s.Value, "a row", help)
		} else if row.len() != int64(len(s.Headings)) && (row.known || writtenAsTuples(s.Value)) {
			u.fail(s.Value, codeShape, "", "a row has %s, but the table has %s", wording.Count(row.len(), "cell"), wording.Count(len(s.Headings), "heading"))
		}
	}
	if v.kind == kindSet {
		check(v.sample())
	} else {
		u.eachTyped(v, check)
	}
}

// writtenAsTuples reports whether the length of a list's rows is plain from its text.
func writtenAsTuples(e ast.Expr) bool {
	list, ok := e.(*ast.List)
	return ok && !slices.ContainsFunc(list.Items, func(item ast.Expr) bool {
		if c, ok := item.(*ast.Comprehension); ok {
			item = c.Element
		}
		_, isTuple := item.(*ast.Tuple)
		return !isTuple
	})
}

// shown lays out the value of an output in a solution.
func (u *unroller) shown(s *ast.Output, v value) ground.Output {
	out := ground.Output{Name: s.Name.Text, Headings: wordsIn(s.Headings)}
	if len(out.Headings) > 0 {
		out.Cells = u.tableCells(v, len(out.Headings))
		return out
	}
	level := []value{v}
	// Lists are axes as far as they are rectangular, or as far as the indices go.
	for len(s.Indices) == 0 || len(out.Axes) < len(s.Indices) {
		next, along, ok := u.nextLevel(level, len(out.Axes) == 0)
		if !ok {
			break
		}
		along.Days = u.isDayAxis(s, len(out.Axes), along)
		level, out.Axes = next, append(out.Axes, along)
	}
	for _, cell := range level {
		out.Cells = append(out.Cells, u.cellOf(cell))
	}
	return out
}

func (u *unroller) tableCells(table value, width int) (cells []ground.Cell) {
	rows, _ := u.partsOf(table)
	for _, row := range rows {
		items, _ := u.partsOf(row)
		if width == 1 && (len(items) != 1 || row.kind != kindList) {
			items = []value{row}
		}
		// An undefined row is a row of empty cells.
		for _, item := range append(items, make([]value, width)...)[:width] {
			cells = append(cells, u.cellOf(item))
		}
	}
	return cells
}

// nextLevel returns the items of values that are all lists with one index set. Only the outermost may be a set, or empty.
func (u *unroller) nextLevel(level []value, outermost bool) (next []value, along ground.Axis, ok bool) {
	for i, v := range level {
		items, isCollection := u.partsOf(v)
		if !isCollection || !outermost && (v.kind != kindList || len(items) == 0) {
			return nil, along, false
		}
		own := ground.Axis{First: 1, Len: len(items)}
		if v.kind == kindList && !v.braced() {
			own.First = v.axis().first
			if e := v.axis().enum; e != nil {
				own.Enum = &e.Enum
			}
		}
		if i > 0 && own != along {
			return nil, along, false
		}
		next, along = append(next, items...), own
	}
	return next, along, len(level) > 0
}

// partsOf returns the items of a list or a finite set, some of which may be undefined.
func (u *unroller) partsOf(v value) (items []value, ok bool) {
	switch {
	case v.kind == kindList && !v.known && len(v.array().items) > 0:
		return slices.Clone(v.array().items), true
	case v.known && (v.kind == kindList || v.kind == kindSet && v.set().domain.Finite()):
		if v.braced() && v.sample().kind == kindList {
			v = u.distinctRows(v, &ast.Bad{At: ast.At(u.head().Span())})
		}
		u.room(v.size(), u.head())
		u.each(v, func(item value) {
			u.spend(stepsPerValue)
			items = append(items, item)
		})
		return items, true
	}
	return nil, false
}

func (u *unroller) cellOf(v value) ground.Cell {
	if items, isCollection := u.partsOf(v); isCollection {
		texts := make([]string, len(items))
		for i, item := range items {
			texts[i] = u.cellOf(item).String()
			if item.collection() {
				texts[i] = "(" + texts[i] + ")"
			}
		}
		return ground.Cell{Kind: ground.TextCell, Text: strings.Join(texts, ", ")}
	}
	switch {
	case !v.known:
		return ground.Cell{}
	case v.notation() != nil:
		return ground.Cell{Kind: v.notation().kind, Int: v.n}
	case v.kind == kindTruth:
		return ground.Cell{Kind: ground.TruthCell, Int: v.n}
	case v.numeric():
		return ground.NumberOf(v.rat())
	case v.kind == kindMember:
		return v.enum().Member(v.n)
	case v.kind != kindWord:
		return ground.Cell{Kind: ground.TextCell, Text: v.text(u.model)}
	case len(v.origin().names.members) > 0:
		return u.cellOf(v.origin().names.members[0])
	}
	return ground.Cell{Kind: ground.TextCell, Text: v.memberName()}
}
