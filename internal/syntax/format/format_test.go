package format

import (
	"context"
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/rogpeppe/go-internal/txtar"

	"github.com/cspc-lang/cspc/internal/syntax/lex"
	"github.com/cspc-lang/cspc/lang/ast"
	"github.com/cspc-lang/cspc/lang/diag"
	"github.com/cspc-lang/cspc/lang/grammar"
)

// samples returns pairs of files: a model, and how it is formatted.
func samples(t testing.TB) []txtar.File {
	archive, err := txtar.ParseFile("testdata/style.txtar")
	if err != nil {
		t.Fatal(err)
	}
	return archive.Files
}

func TestStyle(t *testing.T) {
	for pair := range slices.Chunk(samples(t), 2) {
		for _, lineEnd := range []string{"\n", "\r\n", "\r"} {
			source := strings.ReplaceAll(string(pair[0].Data), "\n", lineEnd)
			got, ok := Source(&diag.File{Text: source})
			if diff := cmp.Diff(strings.ReplaceAll(string(pair[1].Data), "\n", lineEnd), got); !ok || diff != "" {
				t.Fatalf("%s with %q: parsed %v\n%s", pair[0].Name, lineEnd, ok, diff)
			}
			checkProperties(t, source)
		}
	}
}

func TestEdges(t *testing.T) {
	for source, want := range map[string]string{
		"":                        "",
		"\n \n":                   "",
		"# only":                  "# only\n",
		"var\u00a0x\tin 1..2  \t": "var x in 1..2\n",
	} {
		if got, ok := Source(&diag.File{Text: source}); !ok || got != want {
			t.Errorf("%q became %q, %v; want %q", source, got, ok, want)
		}
	}
	if _, ok := Source(&diag.File{Text: "var x in"}); ok {
		t.Error("a model with a syntax error was formatted")
	}
}

func comments(tree *ast.File) (all []string) {
	for _, span := range tree.Comments {
		all = append(all, strings.TrimRightFunc(tree.Source.Slice(span), lex.Blank))
	}
	return all
}

// checkProperties reports whether source parses, and if so tests what formatting promises.
func checkProperties(t *testing.T, source string) bool {
	t.Helper()
	before, errs := grammar.Parse(context.Background(), &diag.File{Text: source})
	if len(errs) > 0 {
		return false
	}
	formatted := Tree(before)
	after, errs := grammar.Parse(context.Background(), &diag.File{Text: formatted})
	if len(errs) > 0 {
		t.Fatalf("%v in\n%s\nfrom\n%s", errs[0], formatted, source)
	}
	if diff := cmp.Diff(shape(before), shape(after)); diff != "" {
		t.Fatalf("the tree changed:\n%s\nfrom\n%s", diff, source)
	}
	if diff := cmp.Diff(comments(before), comments(after)); diff != "" {
		t.Fatalf("the comments changed:\n%s\nfrom\n%s", diff, source)
	}
	if diff := cmp.Diff(formatted, Tree(after)); diff != "" {
		t.Fatalf("not idempotent:\n%s\nfrom\n%s", diff, source)
	}
	return true
}

// shape spells a tree without its positions.
func shape(tree *ast.File) string {
	var text strings.Builder
	var spell func(node ast.Node)
	spell = func(node ast.Node) {
		if rows, packed := node.(*ast.Rows); packed {
			node = unpack(rows)
		}
		fmt.Fprintf(&text, "(%T", node)
		for _, field := range reflect.ValueOf(node).Elem().Fields() {
			switch value := field.Interface().(type) {
			case string, int64, bool, ast.Op, []ast.Op:
				fmt.Fprint(&text, " ", value)
			}
		}
		ast.Inspect(node, func(child ast.Node) bool {
			if child != node {
				spell(child)
			}
			return child == node
		})
		text.WriteString(")\n")
	}
	for _, statement := range tree.Statements {
		spell(statement)
	}
	return text.String()
}

// unpack undoes the packing of a table literal, which depends on its spacing.
func unpack(rows *ast.Rows) *ast.Set {
	set := &ast.Set{}
	for row := range slices.Chunk(rows.Cells, rows.Width) {
		tuple := &ast.Tuple{}
		for _, cell := range row {
			var item ast.Expr = &ast.Int{Value: cell}
			if cell == ast.AnyCell {
				item = &ast.Wildcard{}
			} else if cell < 0 {
				item = &ast.Unary{Op: ast.Sub, X: &ast.Int{Value: -cell}}
			}
			tuple.Items = append(tuple.Items, item)
		}
		set.Items = append(set.Items, tuple)
	}
	return set
}

// scramble puts random white space and comments between the tokens of a model.
func scramble(random *rand.Rand, source string) string {
	gaps := []string{"\n", "\n", "\n\n\n", "\t ", " # after \n", "\n# above\n", "\n\n  # apart\n\n", " #\n #\n"}
	var scrambled strings.Builder
	rarity := 1 + random.IntN(12)
	for token := range lex.Tokens(source) {
		if token.Kind == lex.Comment {
			continue
		}
		gap := " "
		if random.IntN(rarity) == 0 {
			gap = gaps[random.IntN(len(gaps))]
		}
		scrambled.WriteString(token.Text + gap)
	}
	return scrambled.String()
}

func TestAnyLayoutKeepsTreeAndComments(t *testing.T) {
	const rounds = 400
	files, parsed := samples(t), 0
	for seed := range uint64(rounds) {
		random := rand.New(rand.NewPCG(seed, 1))
		if checkProperties(t, scramble(random, string(files[random.IntN(len(files))].Data))) {
			parsed++
		}
	}
	if parsed < rounds*9/10 {
		t.Errorf("only %d of %d layouts parsed", parsed, rounds)
	}
}

func FuzzFormat(f *testing.F) {
	for _, file := range samples(f) {
		f.Add(string(file.Data))
	}
	f.Fuzz(func(t *testing.T, source string) { checkProperties(t, source) })
}
