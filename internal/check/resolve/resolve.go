package resolve

import (
	"context"

	"github.com/cspc-lang/cspc/lang/ast"
	"github.com/cspc-lang/cspc/lang/diag"
)

// File resolves every name in a file. If ctx ends first, the result covers only part of it.
func File(ctx context.Context, file *ast.File) *Names {
	r := &resolver{
		ctx: ctx, file: file, names: &Names{ofName: make(map[*ast.Name]*Symbol, 2*len(file.Statements)), ofString: map[*ast.String]*Symbol{}},
		globals: map[string]*Symbol{}, members: map[string][]*Symbol{}, bare: map[string]*Symbol{}, locals: map[string]*Symbol{},
		outputs: map[string]*Symbol{},
	}
	r.visit = r.node
	r.statements(file.Statements)
	for _, namesakes := range r.members {
		for _, member := range namesakes {
			if len(namesakes) > 1 {
				member.Namesakes = namesakes
			}
		}
	}
	r.stmt = nil
	r.explainUnknown()
	r.names.atEnd = r
	return r.names
}

type resolver struct {
	ctx     context.Context
	file    *ast.File
	names   *Names
	stmt    ast.Stmt
	visit   func(ast.Node) bool
	visited int

	globals map[string]*Symbol
	members map[string][]*Symbol
	bare    map[string]*Symbol // the first member declared as each name; one in quotes may share a declared name
	outputs map[string]*Symbol // apart from the globals, so that one can show a variable under its own name
	locals  map[string]*Symbol
	hidden  []hiding // one for each local in scope
	unknown []unknownName

	includeLost bool          // so any name may have been declared
	preferences []*ast.Prefer // those so far
}

type hiding struct {
	name  string
	outer *Symbol
}

func (r *resolver) statements(statements []ast.Stmt) {
	for _, statement := range statements {
		if r.ctx.Err() != nil {
			return
		}
		r.stmt = statement
		r.statement(statement)
	}
}

func (r *resolver) statement(statement ast.Stmt) {
	outer := len(r.hidden)
	switch s := statement.(type) {
	case *ast.Param:
		r.indices(s.Indices, s.End)
		r.expr(s.Value)
		r.declare(s.Name, Param, s)
	case *ast.Enum:
		r.declare(s.Name, Enum, s)
		r.enumMembers(s)
	case *ast.Domain:
		r.expr(s.Value)
		r.declare(s.Name, Domain, s)
	case *ast.Table:
		r.expr(s.Value)
		r.declare(s.Name, Table, s)
	case *ast.Var:
		r.variables(s)
	case *ast.Def:
		for _, param := range s.Params {
			r.bind(param, s, diag.Span{Start: param.End, End: s.End}, outer)
		}
		r.expr(s.Body)
		r.declare(s.Name, Def, s)
	case *ast.Constraint:
		r.expr(s.Expr)
	case *ast.Prefer:
		r.expr(s.Expr)
		r.expr(s.Penalty)
		r.preferences = append(r.preferences, s)
	case *ast.Include:
		r.includeLost = r.includeLost || r.file.Incomplete[s]
	case *ast.Assert:
		r.expr(s.Expr)
	case *ast.Output:
		r.indices(s.Indices, s.End)
		r.expr(s.Value)
		r.declareOutput(s)
	case *ast.For:
		r.generators(s.Generators, s.Span())
		r.statements(s.Body)
	case *ast.Objective:
		r.expr(s.Expr)
	case *ast.Expect:
		r.measure(s.Measure)
		r.expr(s.Value)
	}
	r.unbind(outer)
}

// variables resolves a var statement, whose one domain may use an index name that every item binds.
func (r *resolver) variables(s *ast.Var) {
	outer := len(r.hidden)
	shared := map[string]*Symbol{}
	for i, item := range s.Items {
		for _, index := range item.Indices {
			r.expr(index.Set)
			if index.Name == nil {
				continue
			}
			if symbol := shared[index.Name.Text]; symbol != nil && r.locals[symbol.Name] != symbol {
				r.use(index.Name, symbol)
				r.enter(symbol)
			} else {
				r.bind(index.Name, index, diag.Span{Start: index.End, End: s.End}, outer)
			}
		}
		bound := map[string]*Symbol{}
		for _, local := range r.hidden[outer:] {
			if i == 0 || shared[local.name] != nil {
				bound[local.name] = r.locals[local.name]
			}
		}
		shared = bound
		r.unbind(outer)
	}
	for _, symbol := range shared {
		r.enter(symbol)
	}
	r.expr(s.Domain)
	for _, item := range s.Items {
		r.declare(item.Name, Variable, item)
	}
}

func (r *resolver) indices(indices []*ast.Index, end int32) {
	outer := len(r.hidden)
	for _, index := range indices {
		r.expr(index.Set)
		if index.Name != nil {
			r.bind(index.Name, index, diag.Span{Start: index.End, End: end}, outer)
		}
	}
}

func (r *resolver) generators(generators []*ast.Generator, scope diag.Span) {
	outer := len(r.hidden)
	for _, generator := range generators {
		r.expr(generator.Source)
		ast.Inspect(generator.Pattern, func(node ast.Node) bool {
			if name, ok := node.(*ast.Name); ok {
				r.bind(name, generator, scope, outer)
			}
			return true
		})
		r.expr(generator.Where)
	}
}

func (r *resolver) expr(e ast.Expr) { ast.Inspect(e, r.visit) }

func (r *resolver) node(node ast.Node) bool {
	r.visited++
	if r.visited > 4096 {
		if r.ctx.Err() != nil {
			return false
		}
		r.visited = 0
	}
	switch n := node.(type) {
	case *ast.Name:
		if symbol := r.lookup(n.Text); symbol != nil {
			r.use(n, symbol)
		} else {
			r.noteUnknown(n, false)
		}
	case *ast.String:
		if members := r.members[n.Value]; members != nil {
			r.use(n, members[0])
		}
	case *ast.Call:
		r.call(n)
		return false
	case *ast.Comprehension:
		outer := len(r.hidden)
		r.generators(n.Generators, n.Span())
		r.expr(n.Element)
		r.unbind(outer)
		return false
	}
	return true
}

func (r *resolver) call(call *ast.Call) {
	name := call.Func.Text
	def := r.globals[name]
	switch symbol := r.lookup(name); {
	case def != nil && def.Kind == Def:
		r.use(call.Func, def)
	case name == Penalties:
		r.penalties(call)
		return
	case ReadsSheet(name):
		r.sheetArguments(call)
		return
	case Builtin(name) != nil:
	case symbol != nil:
		r.use(call.Func, symbol)
	default:
		r.noteUnknown(call.Func, true)
	}
	for _, arg := range call.Args {
		r.expr(arg)
	}
}

func (r *resolver) lookup(name string) *Symbol {
	if symbol := r.locals[name]; symbol != nil {
		return symbol
	}
	if symbol := r.globals[name]; symbol != nil {
		return symbol
	}
	if members := r.members[name]; members != nil {
		return members[0]
	}
	if _, inOutput := r.stmt.(*ast.Output); inOutput {
		return r.outputs[name]
	}
	return nil
}

func (r *resolver) use(name ast.Expr, symbol *Symbol) {
	r.names.tie(name, symbol)
	if r.names.earlier != nil {
		return // the symbol may be shared with other goroutines
	}
	if symbol.Kind != Member {
		symbol.Uses = append(symbol.Uses, name.Span())
		return
	}
	for _, member := range r.members[symbol.Name] {
		member.Uses = append(member.Uses, name.Span())
	}
}
