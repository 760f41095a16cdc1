package grammar

import (
	"github.com/cspc-lang/cspc/lang/ast"
)

// The grammar of statements. The interfaces stand for the parts that are parsed by hand,
// and build turns a production, which may be only partly filled in, into a tree.
type (
	name       interface{ ast.Node } // *ast.Name
	label      interface{ ast.Node } // *ast.Name, only before a colon
	index      interface{ ast.Node } // *ast.Index
	generator  interface{ ast.Node } // *ast.Generator
	heading    interface{ ast.Node } // *ast.Name or *ast.String
	production interface{ build(at ast.At) ast.Stmt }
)

type paramStatement struct {
	Name    name     `parser:"'param' @@"`
	Indices []index  `parser:"( '[' @@ ( ',' @@ )* ']' )?"`
	Value   ast.Expr `parser:"( '=' @@ )?"`
}

type dataStatement struct {
	Path ast.Expr `parser:"'data' @@"`
}

type enumStatement struct {
	Name    name     `parser:"'enum' @@"`
	Members ast.Expr `parser:"( '=' @@ )?"`
}

type setStatement struct {
	IsTable bool     `parser:"( 'domain' | @'table' )"`
	Name    name     `parser:"@@"`
	Value   ast.Expr `parser:"'=' @@"`
}

type varStatement struct {
	Items  []varItem `parser:"'var' @@ ( ',' @@ )*"`
	Domain ast.Expr  `parser:"'in' @@"`
}

type varItem struct {
	Name    name     `parser:"@@"`
	Indices []index  `parser:"( '[' @@ ( ',' @@ )*"`
	Close   position `parser:"  @']' )?"`
}

type defStatement struct {
	Name   name     `parser:"'def' @@"`
	Params []name   `parser:"( '(' ( ')' | @@ ( ',' @@ )* ')' ) )?"`
	Body   ast.Expr `parser:"'=' @@"`
}

type constraintStatement struct {
	Label label    `parser:"'constraint' ( @@ ':' )?"`
	Expr  ast.Expr `parser:"@@"`
}

type preferStatement struct {
	Label   label    `parser:"'prefer' ( @@ ':' )?"`
	Expr    ast.Expr `parser:"@@"`
	Penalty ast.Expr `parser:"( 'penalty' @@ )?"`
}

type assertStatement struct {
	Label label    `parser:"'assert' ( @@ ':' )?"`
	Expr  ast.Expr `parser:"@@"`
}

type outputStatement struct {
	Name     name      `parser:"'output' @@"`
	Indices  []index   `parser:"( '[' @@ ( ',' @@ )* ']'"`
	Headings []heading `parser:"| '(' @@ ( ',' @@ )* ')' )?"`
	Value    ast.Expr  `parser:"'=' @@"`
}

type includeStatement struct {
	Path ast.Expr `parser:"'include' @@"`
}

type forHead struct {
	Generators []generator `parser:"'for' @@ ( ',' @@ )*"`
}

type objectiveStatement struct {
	Maximize bool     `parser:"( 'minimize' | @'maximize' )"`
	Expr     ast.Expr `parser:"@@"`
}

type expectStatement struct {
	Measure name     `parser:"'expect' @@"`
	Op      string   `parser:"@( '==' | '!=' | '<=' | '<' | '>=' | '>' )"`
	Value   ast.Expr `parser:"@@"`
	With    ast.Expr `parser:"( 'with' @@ )?"`
}

var statementKeywords = []string{
	"constraint", "var", "param", "for", "def", "enum", "domain", "table", "data", "minimize", "maximize", "expect",
	"prefer", "assert", "output", "include",
}

// forms shows how each statement is written.
var forms = map[string]string{
	"param":      "write `param n = 8`, `param cost[1..n] = [...]`, or just `param n` to take it from data",
	"data":       "write `data \"file.json\"`",
	"enum":       "write `enum Colour = {red, green}`, or just `enum Colour` to take it from data",
	"domain":     "write `domain Day = 1..7`",
	"table":      "write `table t = {(1, 2), (2, _)}`",
	"var":        "write `var x in 1..9`, or `var x[1..n] in 1..9` for an array",
	"def":        "write `def clash(i, j) = x[i] == x[j]`",
	"constraint": "write `constraint x < y`, or with a label, `constraint order: x < y`",
	"prefer":     "write `prefer x < y`, or with a label and a cost, `prefer order: x < y penalty 10`",
	"assert":     "write `assert n > 0`, or with a label, `assert size: n > 0`",
	"output":     "write `output total = x + y`, `output twice[i in 1..n] = 2 * x[i]`, or `output plan(task, start) = [...]`",
	"include":    "write `include \"file.csp\"`",
	"for":        "write `for i in 1..n where i > 1 { ... }`",
	"minimize":   "write `minimize cost`",
	"maximize":   "write `maximize profit`",
	"expect":     "write `expect treewidth <= 3`",
}

func (s *paramStatement) build(at ast.At) ast.Stmt {
	return &ast.Param{At: at, Name: nameOr(s.Name, at), Indices: nodesOf[*ast.Index](s.Indices), Value: s.Value}
}

func (s *dataStatement) build(at ast.At) ast.Stmt { return &ast.Data{At: at, Path: exprOr(s.Path, at)} }

func (s *enumStatement) build(at ast.At) ast.Stmt {
	return &ast.Enum{At: at, Name: nameOr(s.Name, at), Members: s.Members}
}

func (s *setStatement) build(at ast.At) ast.Stmt {
	if s.IsTable {
		return &ast.Table{At: at, Name: nameOr(s.Name, at), Value: exprOr(s.Value, at)}
	}
	return &ast.Domain{At: at, Name: nameOr(s.Name, at), Value: exprOr(s.Value, at)}
}

func (s *varStatement) build(at ast.At) ast.Stmt {
	node := &ast.Var{At: at, Domain: exprOr(s.Domain, at)}
	for _, item := range s.Items {
		built := &ast.VarItem{Name: nameOr(item.Name, at), Indices: nodesOf[*ast.Index](item.Indices)}
		built.At = built.Name.At
		if len(built.Indices) > 0 {
			built.End = max(built.Indices[len(built.Indices)-1].End, int32(item.Close.Pos.Offset)+1)
		}
		node.Items = append(node.Items, built)
	}
	return node
}

func (s *defStatement) build(at ast.At) ast.Stmt {
	return &ast.Def{At: at, Name: nameOr(s.Name, at), Params: nodesOf[*ast.Name](s.Params), Body: exprOr(s.Body, at)}
}

func (s *constraintStatement) build(at ast.At) ast.Stmt {
	node := &ast.Constraint{At: at, Expr: exprOr(s.Expr, at)}
	node.Label, _ = s.Label.(*ast.Name)
	return node
}

func (s *preferStatement) build(at ast.At) ast.Stmt {
	node := &ast.Prefer{At: at, Expr: exprOr(s.Expr, at), Penalty: s.Penalty}
	node.Label, _ = s.Label.(*ast.Name)
	return node
}

func (s *assertStatement) build(at ast.At) ast.Stmt {
	node := &ast.Assert{At: at, Expr: exprOr(s.Expr, at)}
	node.Label, _ = s.Label.(*ast.Name)
	return node
}

func (s *outputStatement) build(at ast.At) ast.Stmt {
	return &ast.Output{
		At: at, Name: nameOr(s.Name, at), Indices: nodesOf[*ast.Index](s.Indices), Headings: nodesOf[ast.Expr](s.Headings), Value: exprOr(s.Value, at),
	}
}

func (s *includeStatement) build(at ast.At) ast.Stmt {
	return &ast.Include{At: at, Path: exprOr(s.Path, at)}
}

func (s *forHead) build(at ast.At) ast.Stmt {
	return &ast.For{At: at, Generators: nodesOf[*ast.Generator](s.Generators)}
}

func (s *objectiveStatement) build(at ast.At) ast.Stmt {
	return &ast.Objective{At: at, Maximize: s.Maximize, Expr: exprOr(s.Expr, at)}
}

func (s *expectStatement) build(at ast.At) ast.Stmt {
	return &ast.Expect{At: at, Measure: nameOr(s.Measure, at), Op: ast.Op(s.Op), Value: exprOr(s.Value, at), With: s.With}
}

func nameOr(parsed name, statement ast.At) *ast.Name {
	if parsed == nil {
		return &ast.Name{At: ast.At{Start: statement.End, End: statement.End}}
	}
	return parsed.(*ast.Name)
}

func exprOr(parsed ast.Expr, statement ast.At) ast.Expr {
	if parsed == nil {
		return &ast.Bad{At: ast.At{Start: statement.End, End: statement.End}}
	}
	return parsed
}

func nodesOf[N, Parsed ast.Node](parsed []Parsed) []N {
	var nodes []N
	for _, each := range parsed {
		nodes = append(nodes, ast.Node(each).(N))
	}
	return nodes
}
