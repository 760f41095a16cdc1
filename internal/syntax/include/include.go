// Package include reads the files that a model includes, and makes one tree of them all.
//
// Each file is parsed by itself, and its spans are then moved to its place in a [fileset.Set]. Its statements
// follow the include statement that first names it, so later passes see one model, in the order of reading.
package include

import (
	"context"
	"fmt"
	"maps"
	"path/filepath"
	"reflect"
	"slices"
	"strings"

	"github.com/cspc-lang/cspc/internal/file/fileset"
	"github.com/cspc-lang/cspc/internal/file/text"
	"github.com/cspc-lang/cspc/internal/file/walk"
	"github.com/cspc-lang/cspc/internal/util/limits"
	"github.com/cspc-lang/cspc/internal/util/wording"
	"github.com/cspc-lang/cspc/lang/ast"
	"github.com/cspc-lang/cspc/lang/diag"
	"github.com/cspc-lang/cspc/lang/grammar"
)

const (
	codeFile   = "include-file"
	codeCircle = "include-cycle"
)

// A Program is a model with all that it includes.
type Program struct {
	// Whole is the model's own tree if it includes nothing. An include statement that failed is Incomplete in it.
	Whole *ast.File
	Set   *fileset.Set // nil if it includes nothing
}

// A Reader returns the text of a file.
type Reader func(path string) (*diag.File, error)

// Expand reads what a tree includes, and returns the errors in finding and parsing those files. The tree does not change.
func Expand(ctx context.Context, tree *ast.File, read Reader, scale limits.Scale) (Program, []diag.Diagnostic) {
	if !slices.ContainsFunc(tree.Statements, func(s ast.Stmt) bool { _, is := s.(*ast.Include); return is }) {
		return Program{Whole: tree}, nil
	}
	x := &expander{
		ctx: ctx, read: read, scale: scale, set: fileset.New(tree.Source),
		whole: &ast.File{Incomplete: map[ast.Stmt]bool{}}, own: tree.Source, seen: map[string]bool{},
	}
	x.add(tree, walk.Resolve(tree.Source.Name))
	x.whole.Source = x.set.Join()
	for i, d := range x.problems {
		x.problems[i] = x.set.LocateAll(d)
	}
	return Program{x.whole, x.set}, x.problems
}

// Beside returns the file that a path means where it is written in a model.
func Beside(model *diag.File, path string) string {
	path = filepath.FromSlash(path)
	if filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(filepath.Dir(model.Name), path)
}

// At returns the location of a span of the whole.
func (p Program) At(span diag.Span) diag.Location {
	return p.Set.Locate(diag.Location{File: p.Whole.Source, Span: span})
}

type expander struct {
	ctx      context.Context
	read     Reader
	scale    limits.Scale
	own      *diag.File
	set      *fileset.Set
	whole    *ast.File
	seen     map[string]bool
	open     []openFile // outermost first
	problems []diag.Diagnostic
}

// An openFile is one whose statements are being read.
type openFile struct {
	identity string
	file     *diag.File
	at       *ast.Include // the latest
}

func (x *expander) add(tree *ast.File, identity string) {
	x.seen[identity] = true
	x.open = append(x.open, openFile{identity: identity, file: tree.Source})
	x.whole.Comments = append(x.whole.Comments, tree.Comments...)
	maps.Copy(x.whole.Incomplete, tree.Incomplete)
	for _, statement := range tree.Statements {
		x.whole.Statements = append(x.whole.Statements, statement)
		if s, ok := statement.(*ast.Include); ok && !tree.Incomplete[s] && x.ctx.Err() == nil {
			x.open[len(x.open)-1].at = s
			x.include(tree.Source, s)
		}
	}
	x.open = x.open[:len(x.open)-1]
}

const onlyModels = "only a model in this language can be included"

// otherFiles says what to do about a file that is no model, by its ending.
var otherFiles = map[string]string{
	".json": "read it with `data`",
	".csv":  "read it with `csv(...)`",
	".xlsx": "read it with `sheet(...)`",
	".mzn":  "the functions are all built in, and need no library",
}

func (x *expander) include(from *diag.File, s *ast.Include) {
	written, ok := s.Path.(*ast.String)
	if !ok {
		x.fail(s, codeFile, "expected the name of a file, in quotes", "write `include \"file.csp\"`")
		return
	}
	if help := otherFiles[strings.ToLower(filepath.Ext(written.Value))]; help != "" {
		x.fail(s, codeFile, onlyModels, help)
		return
	}
	path := Beside(from, written.Value)
	identity := walk.Resolve(path)
	if again := slices.IndexFunc(x.open, func(f openFile) bool { return f.identity == identity }); again >= 0 {
		x.failCircle(s, x.open[again:])
		return
	}
	if x.seen[identity] {
		return
	}
	file, err := x.read(path)
	if err != nil {
		x.fail(s, codeFile, err.Error(), "the path starts from the folder of the file that includes it")
		return
	}
	if text.IsWorkbook(file.Text) {
		x.fail(s, codeFile, onlyModels, otherFiles[".xlsx"])
		return
	}
	if int64(x.set.Size())+int64(len(file.Text)) > x.scale.FileBytes() {
		x.fail(s, limits.CodeSize, fmt.Sprintf("this takes the model past the limit of %s bytes", wording.Thousands(x.scale.FileBytes())), limits.Help)
		return
	}
	tree, problems := grammar.Parse(x.ctx, file)
	x.problems = append(x.problems, problems...)
	shift(tree, x.set.Add(file, x.open[0].at.Span()))
	x.add(tree, identity)
}

func (x *expander) fail(s *ast.Include, code, message, help string, related ...diag.Note) {
	x.whole.Incomplete[s] = true
	x.problems = append(x.problems, diag.Diagnostic{
		Location: diag.Location{File: x.own, Span: s.Path.Span()}, Severity: diag.Error, Code: code, Message: message, Help: help, Related: related,
	})
}

func (x *expander) failCircle(s *ast.Include, circle []openFile) {
	var way []diag.Note
	for _, f := range circle[:len(circle)-1] {
		way = append(way, diag.Note{Location: diag.Location{File: x.own, Span: f.at.Span()}, Message: "by way of this"})
	}
	x.fail(s, codeCircle, fmt.Sprintf("%s includes itself", filepath.Base(circle[0].file.Name)),
		"move what these files share into one that includes none of them", way...)
}

// shift moves every span of a tree.
func shift(tree *ast.File, by int32) {
	for i, comment := range tree.Comments {
		tree.Comments[i] = diag.Span{Start: comment.Start + by, End: comment.End + by}
	}
	for _, statement := range tree.Statements {
		ast.Inspect(statement, func(node ast.Node) bool {
			// Every node starts with its At, which the public package gives no way to set.
			at := reflect.ValueOf(node).Elem().Field(0).Addr().Interface().(*ast.At)
			at.Start, at.End = at.Start+by, at.End+by
			return true
		})
	}
}
