package unparse_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/cspc-lang/cspc/internal/check/load/loadtest"
	"github.com/cspc-lang/cspc/internal/syntax/format"
	"github.com/cspc-lang/cspc/internal/syntax/unparse"
	"github.com/cspc-lang/cspc/lang/ast"
	"github.com/cspc-lang/cspc/lang/diag"
	"github.com/cspc-lang/cspc/lang/grammar"
)

// shape spells a tree without its places and its parentheses.
func shape(node ast.Node) string {
	var own any
	switch n := node.(type) {
	case *ast.Paren:
		return shape(n.X)
	case *ast.Name:
		own = n.Text
	case *ast.Int:
		own = n.Value
	case *ast.Number:
		own = n.Digits
	case *ast.String:
		own = n.Value
	case *ast.Keyword:
		own = n.Word
	case *ast.Unary:
		own = n.Op
	case *ast.Chain:
		own = n.Ops
	case *ast.Rows:
		own = n.Cells
	case *ast.Objective:
		own = n.Maximize
	case *ast.Expect:
		own = n.Op
	}
	var below []string
	ast.Inspect(node, func(child ast.Node) bool {
		if child != node {
			below = append(below, shape(child))
		}
		return child == node
	})
	return fmt.Sprintf("%T%v(%s)", node, own, strings.Join(below, " "))
}

func TestATreeIsWrittenAsItWas(t *testing.T) {
	sources := []string{`include "a.csp" data "b.json" def f(a, b) = (a,) def g = 0.5 param p = csv("f", "h", key: "k")
		for i in 1..3 where i > 1, (_, j) in t { assert a: i > 0 prefer b: x penalty -1 prefer y for k in s {} }
		output o = 1 output q[i in s] = i output r(a, "b c") = x expect objective <= 3 with "feb"`}
	for seed := range uint64(150) {
		sources = append(sources, loadtest.RandomSource(seed))
	}
	examples, _ := filepath.Glob("../../../examples/*.csp")
	for _, path := range examples {
		content, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		sources = append(sources, string(content))
	}
	for _, source := range sources {
		source, _ = format.Source(&diag.File{Text: source}) // without idle commas, which keep rows from being packed
		before, problems := grammar.Parse(t.Context(), &diag.File{Text: source})
		text, err := unparse.File(t.Context(), before, nil)
		after, _ := grammar.Parse(t.Context(), &diag.File{Text: text})
		if source == "" || err != nil || len(problems) > 0 || shape(&ast.For{Body: before.Statements}) != shape(&ast.For{Body: after.Statements}) {
			t.Fatalf("%v %v: from\n%s\ncame\n%s", problems, err, source, text)
		}
	}
}
