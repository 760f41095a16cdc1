package data

import (
	"fmt"
	"slices"

	"github.com/cspc-lang/cspc/internal/util/limits"
	"github.com/cspc-lang/cspc/internal/util/wording"
	"github.com/cspc-lang/cspc/lang/diag"
)

// openJSON finds the lists of a JSON file.
func (b *Book) openJSON() error {
	b.lists = []Value{}
	if r := newJSONReader(b.ctx, b.file); r.peek() == '[' {
		list, ok := r.value()
		if !ok || !r.end() {
			return b.firstOf(r.errors)
		}
		b.Tabs, b.lists = []string{""}, []Value{list}
		return nil
	}
	entries, problems := JSON(b.ctx, b.file)
	for _, entry := range entries {
		if entry.Value.Kind == List {
			b.Tabs, b.lists = append(b.Tabs, entry.Key), append(b.lists, entry.Value)
		}
	}
	return b.firstOf(problems)
}

func (b *Book) firstOf(problems []diag.Diagnostic) error {
	if len(problems) > 0 {
		return problems[0]
	}
	return b.ctx.Err()
}

// readRecords makes a sheet of a list of objects. Its headings are their keys, in the order in which they first appear.
func (s *Sheet) readRecords(list Value, scale limits.Scale) error {
	if list.Kind != List {
		return errorAt(s.File, list.Span, codeValue, "a sheet is a list of records, as in `[{\"name\": \"Ana\"}]`", "")
	}
	var headings record
	places, lastRecord := map[string]int{}, []int{}
	for i, item := range list.Items {
		if item.Kind != Object {
			return errorAt(s.File, item.Span, codeValue, "a row of a sheet is a record, as in `{\"name\": \"Ana\"}`", "")
		}
		for pair := range slices.Chunk(item.Items, 2) {
			key := pair[0]
			place, found := places[key.Text]
			switch {
			case !found:
				places[key.Text] = len(headings)
				headings, lastRecord = append(headings, field{text: key.Text, span: key.Span}), append(lastRecord, i)
			case lastRecord[place] == i:
				return errorAt(s.File, key.Span, codeRepeated, fmt.Sprintf("the key %s is given twice", quote(key.Text)), "keep the one that you mean")
			default:
				lastRecord[place] = i
			}
		}
	}
	if int64(len(headings))*int64(len(list.Items)) > scale.Cells() {
		return errorAt(s.File, list.Span, limits.CodeSize, "this has more than the limit of "+wording.Thousands(scale.Cells())+" cells", limits.Help)
	}
	records := newSplit(s.File.Text, 0, func(yield func(record) bool) {
		if len(headings) == 0 || !yield(headings) {
			return
		}
		row := make(record, len(headings))
		for _, item := range list.Items {
			for place := range row {
				row[place] = field{span: item.Span}
			}
			for pair := range slices.Chunk(item.Items, 2) {
				row[places[pair[0].Text]] = s.jsonField(pair[1])
			}
			if !yield(row) {
				return
			}
		}
	})
	records.headed = true
	s.splits = []*split{records}
	return nil
}

func (s *Sheet) jsonField(v Value) field {
	f := field{text: s.File.Slice(v.Span), span: v.Span}
	switch v.Kind {
	case String:
		at := trimmed(v.Text, 0, len(v.Text))
		f.text = v.Text[at.Start:at.End]
	case Number:
		f.kind = numberField
	case Blank:
		f.text = ""
	case Bool:
	default:
		f.kind = nestedField
	}
	return f
}
