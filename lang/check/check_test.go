package check_test

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/cspc-lang/cspc/lang/ast"
	"github.com/cspc-lang/cspc/lang/check"
	"github.com/cspc-lang/cspc/lang/diag"
)

func TestGoValuesAreData(t *testing.T) {
	source := &diag.File{Name: "crew.csp", Text: "enum Crew\nparam days = 1\nvar on[Crew, 1..days] in bool"}
	type week struct {
		Crew []string
		Dayz int `json:"dayz"`
	}
	model, err := check.Source(t.Context(), source, check.Options{Data: week{[]string{"ana", "bo"}, 7}})
	if err != nil {
		t.Fatal(err)
	}
	if got := model.Variables(); !slices.Equal(got, []string{"on[ana,1]", "on[bo,1]"}) {
		t.Errorf("the variables are %v", got)
	}
	if got := model.Warnings(); len(got) != 1 || got[0].Help != "did you mean `days`?" {
		t.Errorf("the warnings are %v", got)
	}
	for _, data := range []any{func() {}, []int{1}, map[string]any{"Crew": []string{"ana"}, "days": 1.5}} {
		if _, err := check.Source(t.Context(), source, check.Options{Data: data}); err == nil {
			t.Errorf("%T was accepted", data)
		}
	}
}

func TestBuiltTree(t *testing.T) {
	name := func(text string) *ast.Name { return &ast.Name{Text: text} }
	digits := &ast.Chain{Operands: []ast.Expr{&ast.Int{Value: 0}, &ast.Int{Value: 9}}, Ops: []ast.Op{ast.Range}}
	tree := &ast.File{Statements: []ast.Stmt{&ast.Var{Items: []*ast.VarItem{{Name: name("x")}}, Domain: digits}}}
	if model, err := check.Tree(t.Context(), tree, check.Options{}); err != nil || !slices.Equal(model.Variables(), []string{"x"}) {
		t.Fatal(err)
	}
	tree.Statements = append(tree.Statements, &ast.Constraint{Expr: name("y")})
	_, err := check.Tree(t.Context(), tree, check.Options{})
	if _, invalid := errors.AsType[*check.InvalidError](err); !invalid || !strings.HasPrefix(err.Error(), "<tree>:3:12") {
		t.Errorf("an unknown name gave %v", err)
	}
	for _, statement := range []ast.Stmt{nil, &ast.Constraint{}, &ast.Var{}, &ast.Constraint{Expr: &ast.Chain{}}} {
		if _, err := check.Tree(t.Context(), &ast.File{Statements: []ast.Stmt{statement}}, check.Options{}); err == nil {
			t.Errorf("%#v was accepted", statement)
		}
	}
}
