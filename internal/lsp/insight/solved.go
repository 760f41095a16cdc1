package insight

import (
	"sort"
	"strings"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/lsp/document"
	"github.com/cspc-lang/cspc/lang/diag"
)

// Solved is what an answer says about places in the text that it was asked of.
type Solved struct {
	Notes  []Note             // in order of place
	Values map[int32][]string // of each declaration's variables, by where its name starts; a very large array is left out
}

// A Note is shown after a variable or a statement.
type Note struct {
	Span   diag.Span
	Label  string
	Detail string // Markdown for a hover on the statement; may be empty
}

// solvedValue spells the values that the last answer gave some variables.
func (v View) solvedValue(s variables) string {
	const shown = 24
	if v.Solved == nil || v.Analysis.model.Source != v.File || len(v.Solved.Values[s.Span.Start]) != s.Len {
		return ""
	}
	values := v.Solved.Values[s.Span.Start][s.from-s.First : s.to-s.First]
	if s.count() <= named && len(s.Axes) > 0 && s.count() > 1 {
		var each []string
		for i, value := range values {
			each = append(each, code(s.VarName(s.from+ground.VarID(i))+" = "+value))
		}
		return strings.Join(each, ", ")
	}
	if len(values) > shown {
		values = append(values[:shown:shown], "…")
	}
	return code(strings.Join(values, ", "))
}

// solvedDetail returns what the last answer said of the statement at an offset, and that statement's span.
func (v View) solvedDetail(offset int32) (string, diag.Span) {
	if v.Solved != nil {
		notes := v.Solved.Notes
		at := sort.Search(len(notes), func(i int) bool { return notes[i].Span.End >= offset })
		if at < len(notes) && document.Touches(notes[at].Span, offset) {
			return notes[at].Detail, notes[at].Span
		}
	}
	return "", diag.Span{}
}
