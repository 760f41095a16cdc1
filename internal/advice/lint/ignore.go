package lint

import (
	"fmt"
	"slices"
	"sort"
	"strings"

	"github.com/cspc-lang/cspc/internal/check/load"
	"github.com/cspc-lang/cspc/internal/util/lazy"
	"github.com/cspc-lang/cspc/internal/util/wording"
	"github.com/cspc-lang/cspc/lang/ast"
	"github.com/cspc-lang/cspc/lang/diag"
)

var unknownIgnore = Rule{
	Code: "unknown-ignore", Severity: diag.Warning, check: checkIgnores, needs: tree,
	Summary: "A `csp:ignore` comment names nothing that can be silenced.",
	Doc:     "The comment has no code, a code that does not exist, or the code of an error. It silences nothing.",
	Example: Example{Model: "# csp:ignore always-ture\nvar x in 1..3\nconstraint x != 2\n"},
}

// An ignore is one code of a "# csp:ignore" comment.
type ignore struct {
	code   string
	span   diag.Span // of the code, or of the comment if it has none
	covers diag.Span
	data   bool // it covers a data statement, and so the data files too
}

type ignores struct {
	source *diag.File
	all    []ignore
	byCode map[string][]ignore // ascending by what they cover, with the ends made ascending too
}

var (
	directive = lazy.Regexp(`^#+\s*csp:ignore\b:?`)
	nextCode  = lazy.Regexp(`^\s*(,?)\s*(\pL[\pL\pN_-]*)`)
)

func readIgnores(tree *ast.File) ignores {
	found := ignores{source: tree.Source, byCode: map[string][]ignore{}}
	for _, comment := range tree.Comments {
		text := tree.Source.Slice(comment)
		if !strings.Contains(text, "csp:ignore") || !directive().MatchString(text) {
			continue
		}
		covers, data := reach(tree, comment)
		before := len(found.all)
		// The codes end at the first word that is neither known nor after a comma; the rest is the author's reason.
		for at := len(directive().FindString(text)); ; {
			match := nextCode().FindStringSubmatch(text[at:])
			if match == nil || len(found.all) > before && match[1] == "" && Lookup(match[2]) == nil {
				break
			}
			at += len(match[0])
			end := comment.Start + int32(at)
			found.all = append(found.all, ignore{match[2], diag.Span{Start: end - int32(len(match[2])), End: end}, covers, data})
		}
		if len(found.all) == before {
			found.all = append(found.all, ignore{span: comment})
		}
	}
	for _, i := range slices.SortedStableFunc(slices.Values(found.all), func(a, b ignore) int { return int(a.covers.Start - b.covers.Start) }) {
		if earlier := found.byCode[i.code]; earlier != nil {
			last := earlier[len(earlier)-1]
			i.covers.End, i.data = max(i.covers.End, last.covers.End), i.data || last.data
		}
		found.byCode[i.code] = append(found.byCode[i.code], i)
	}
	return found
}

// reach returns what a comment speaks of: its own line if it follows code, and otherwise the next statement.
// Inside or at the end of a statement of several lines, it speaks of that statement.
func reach(tree *ast.File, comment diag.Span) (covers diag.Span, data bool) {
	line := tree.Source.Line(tree.Source.Position(comment.Start).Line)
	trailing := strings.TrimSpace(tree.Source.Text[line.Start:comment.Start]) != ""
	from := comment.Start
	if trailing {
		from = line.Start
	}
	next := firstEndingAfter(tree.Statements, from)
	if next == nil {
		return line, false
	}
	_, data = next.(*ast.Data)
	_, loop := next.(*ast.For)
	switch span := next.Span(); {
	case !trailing:
		return span, data
	case loop || span.Start > line.End:
		return line, false
	default:
		return diag.Span{Start: min(span.Start, line.Start), End: max(span.End, line.End)}, data
	}
}

// firstEndingAfter looks inside a loop that has begun before the offset.
func firstEndingAfter(statements []ast.Stmt, offset int32) ast.Stmt {
	at := sort.Search(len(statements), func(i int) bool { return statements[i].Span().End > offset })
	if at == len(statements) {
		return nil
	}
	if loop, ok := statements[at].(*ast.For); ok && loop.Start < offset {
		if inner := firstEndingAfter(loop.Body, offset); inner != nil {
			return inner
		}
		return firstEndingAfter(statements[at+1:], offset)
	}
	return statements[at]
}

// Unsilenced returns the Warnings of a loaded model that no comment silences.
func Unsilenced(loaded *load.Result) []diag.Diagnostic {
	if len(loaded.Warnings) == 0 {
		return nil
	}
	all := readIgnores(inOrderOfPlace(loaded.Whole))
	return slices.DeleteFunc(slices.Clone(loaded.Warnings), func(d diag.Diagnostic) bool { return all.silence(loaded, d) })
}

// silence reports whether a comment covers a located diagnostic that is no error.
func (all ignores) silence(loaded *load.Result, d diag.Diagnostic) bool {
	d.Location = loaded.Set.Joined(d.Location)
	// A finding in a sheet is silenced where the sheet is read, which is its last note.
	if d.Location.File != all.source && len(d.Related) > 0 {
		d.Location = loaded.Set.Joined(d.Related[len(d.Related)-1].Location)
	}
	return d.Severity != diag.Error && all.cover(d)
}

func (all ignores) cover(d diag.Diagnostic) bool {
	list := all.byCode[d.Code]
	if d.Location.File != all.source {
		return len(list) > 0 && list[len(list)-1].data
	}
	start := d.Location.Span.Start
	begun := sort.Search(len(list), func(i int) bool { return list[i].covers.Start > start })
	return begun > 0 && start < list[begun-1].covers.End
}

func checkIgnores(p *pass) {
	for _, i := range p.ignores.all {
		switch rule := Lookup(i.code); {
		case i.code == "":
			p.report(i.span, "this comment names no code, so it silences nothing").Help = "name one, as in `# csp:ignore always-true`"
		case rule == nil:
			d := p.report(i.span, "no diagnostic has the code `%s`", i.code)
			var codes []string
			for _, rule := range Rules {
				codes = append(codes, rule.Code)
			}
			if meant := wording.Nearest(i.code, codes); meant != "" {
				d.Help = fmt.Sprintf("did you mean `%s`?", meant)
				d.Fix = &diag.Fix{Title: fmt.Sprintf("Write `%s`", meant), Edits: []diag.Edit{{Span: i.span, Text: meant}}}
			}
		case rule.Severity == diag.Error && !rule.Retired:
			p.report(i.span, "`%s` is an error, and errors cannot be silenced", i.code)
		}
	}
}

// inOrderOfPlace returns a tree with the statements of included files after those of the model's own, as their spans are.
func inOrderOfPlace(tree *ast.File) *ast.File {
	byPlace := func(a, b ast.Stmt) int { return int(a.Span().Start - b.Span().Start) }
	if slices.IsSortedFunc(tree.Statements, byPlace) {
		return tree
	}
	return &ast.File{Source: tree.Source, Comments: tree.Comments, Statements: slices.SortedFunc(slices.Values(tree.Statements), byPlace)}
}
