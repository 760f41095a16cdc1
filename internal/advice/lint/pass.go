package lint

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/cspc-lang/cspc/internal/check/load"
	"github.com/cspc-lang/cspc/internal/check/structure"
	"github.com/cspc-lang/cspc/internal/formats/xcsp3"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/util/wording"
	"github.com/cspc-lang/cspc/internal/util/work"
	"github.com/cspc-lang/cspc/lang/ast"
	"github.com/cspc-lang/cspc/lang/diag"
)

// A pass is one run of the lints over one model.
type pass struct {
	ctx     context.Context
	options Options
	loaded  *load.Result
	source  *diag.File // with the included files joined to it
	foreign bool       // it is XCSP3 or FlatZinc, which have no style to lint and no text to fix
	ignores ignores

	model      *ground.Model   // may be nil
	declared   *ground.Problem // the model over its domains as written
	statements []*statement    // the constraint statements, in source order
	byNode     map[ast.Stmt]*statement

	structure *structure.Report // made when first needed

	rule       *Rule
	found      []diag.Diagnostic
	impossible bool // the model is known or expected to have no solution
	valueless  bool // a domain is empty, which makes every constraint both always true and always false
}

// A statement is a constraint statement with all that it unrolls to.
type statement struct {
	node        *ast.Constraint
	loops       []*ast.For // outermost first
	instances   int
	constraints []int32
	idle        bool // it has been found to add nothing to the others
}

func newPass(ctx context.Context, loaded *load.Result, options Options) *pass {
	options.Effort = min(max(options.Effort, 1), 1_000_000)
	p := &pass{ctx: ctx, options: options, loaded: loaded, model: loaded.Model, byNode: map[ast.Stmt]*statement{}}
	if loaded.Tree != nil {
		p.source = loaded.Whole.Source
		p.foreign, p.ignores = loaded.FlatZinc != nil || xcsp3.Is(p.source), readIgnores(inOrderOfPlace(loaded.Whole))
	}
	if p.model == nil {
		return p
	}
	p.declared = &ground.Problem{Vars: p.model.Declared, Constraints: p.model.Constraints}
	p.impossible = slices.ContainsFunc(p.model.Expectations, expectsNoSolution)
	p.collect(loaded.Whole.Statements, nil)
	for _, s := range p.model.Statements {
		if known := p.byNode[s.Node]; known != nil {
			known.instances = s.Instances
		}
	}
	var previous *ground.Statement
	var s *statement
	for c := int32(0); int(c) < len(p.model.Constraints) && !p.stoppedAt(c); c++ {
		if current := p.instanceOf(c).Statement; current != previous {
			previous, s = current, p.byNode[current.Node]
		}
		if s != nil {
			s.constraints = append(s.constraints, c)
		}
	}
	return p
}

func (p *pass) collect(statements []ast.Stmt, loops []*ast.For) {
	for _, node := range statements {
		switch node := node.(type) {
		case *ast.Constraint:
			s := &statement{node: node, loops: loops}
			p.statements, p.byNode[node] = append(p.statements, s), s
		case *ast.For:
			p.collect(node.Body, append(slices.Clip(loops), node))
		}
	}
}

// shared reports whether some other model includes this one.
func (p *pass) shared() bool { return len(p.loaded.Includers(p.ctx)) > 0 }

// offered reports whether a declaration is there for other files to use, so that this model cannot tell whether it is needed.
func (p *pass) offered(declaration diag.Span) bool {
	return p.loaded.Set.Included(declaration) || p.shared()
}

func expectsNoSolution(e ground.Expectation) bool {
	if e.Measure != "solutions" {
		return false
	}
	toOne := e.Value.Cmp(big.NewRat(1, 1))
	return (e.Op == ast.Eq || e.Op == ast.Le) && toOne < 0 || e.Op == ast.Lt && toOne <= 0
}

// stoppedAt reports whether the run has been stopped, but looks only at every few thousandth constraint.
func (p *pass) stoppedAt(constraint int32) bool { return constraint%4096 == 0 && p.ctx.Err() != nil }

func (p *pass) instanceOf(constraint int32) ground.Instance {
	return p.model.Instances[p.model.Constraints[constraint].Instance]
}

// statementOf returns nil for the constraint that the objective is defined.
func (p *pass) statementOf(constraint int32) *statement {
	return p.byNode[p.instanceOf(constraint).Statement.Node]
}

func (p *pass) at(span diag.Span) diag.Location { return diag.Location{File: p.source, Span: span} }

// A finding is a diagnostic that is still being filled in, and not yet an error value.
type finding diag.Diagnostic

// report adds a finding of the current rule. The result is good until the next one.
func (p *pass) report(span diag.Span, format string, args ...any) *finding {
	p.found = append(p.found, diag.Diagnostic{
		Location: p.at(span), Severity: p.rule.Severity, Code: p.rule.Code, Message: fmt.Sprintf(format, args...),
	})
	return (*finding)(&p.found[len(p.found)-1])
}

// budget allows a fixed amount of work, and so much more for each variable and constraint.
func (p *pass) budget(fixed, each int64) *work.Meter {
	return work.New(p.ctx, (fixed+each*p.size())*int64(p.options.Effort))
}

// searchBudget is for work that has to set up a solver. It grows with a model up to a fair size, and then only slowly.
func (p *pass) searchBudget(each int64) *work.Meter {
	return p.budget(min(2*work.Millisecond+2000*p.size(), 40*work.Millisecond), each)
}

// tooLargeToSearch reports whether setting up a solver would alone take more than a check should.
func (p *pass) tooLargeToSearch() bool { return p.size() > 50_000*int64(p.options.Effort) }

func (p *pass) size() int64 { return int64(len(p.model.Vars) + len(p.model.Constraints)) }

// where says which instance a constraint is of, as in " at i = 3". It is empty outside loops.
func (p *pass) where(constraint int32) string {
	const longest = 80
	if where := p.instanceOf(constraint).Where(); where != "" {
		return " at " + wording.Clip(where, longest)
	}
	return ""
}
