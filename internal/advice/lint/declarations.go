package lint

import (
	"fmt"
	"slices"
	"sync"

	"github.com/cspc-lang/cspc/internal/check/resolve"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/util/wording"
	"github.com/cspc-lang/cspc/lang/ast"
	"github.com/cspc-lang/cspc/lang/diag"
)

var unusedDeclaration = Rule{
	Code: "unused-declaration", Severity: diag.Warning, check: checkUnusedDeclarations, needs: tree,
	Summary: "A param, enum, domain, table or def is never used.",
	Doc: "Either a constraint that was to use it is missing, or it is left over. `--fix` removes it, " +
		"unless data gives its value: that data would then have a key too many.",
	Example: Example{Model: "param limit = 5\nvar x, y in 1..9\nconstraint x < y\n"},
}

func checkUnusedDeclarations(p *pass) {
	memberUses := sync.OnceValue(p.memberUses)
	for _, symbol := range p.loaded.Names.Symbols {
		if len(symbol.Uses) > 0 || p.ctx.Err() != nil {
			continue
		}
		safe := true
		switch symbol.Kind {
		case resolve.Domain, resolve.Table, resolve.Def:
		case resolve.Param:
			safe = symbol.Stmt.(*ast.Param).Value != nil && p.loaded.Describe(symbol).Origin == ""
		case resolve.Enum:
			if memberUses().mayBeOf(symbol.Stmt.(*ast.Enum)) {
				continue
			}
			safe = symbol.Stmt.(*ast.Enum).Members != nil
		default:
			continue
		}
		if p.offered(symbol.Span) {
			continue
		}
		p.report(symbol.Span, "the %s `%s` is never used", symbol.Kind, symbol.Name).Fix =
			p.remove(fmt.Sprintf("Remove `%s`", symbol.Name), symbol.Stmt.Span(), safe)
	}
}

// memberUses says where enum members may be named, which is a use of an enum that does not mention it.
type memberUses struct {
	named    map[ast.Stmt]bool // the enums with a member that the model names
	inQuotes bool              // the model has a string, which may be of any enum from data
	inData   bool
}

func (p *pass) memberUses() memberUses {
	uses := memberUses{named: map[ast.Stmt]bool{}, inQuotes: slices.ContainsFunc(p.loaded.Whole.Statements, quotesAMember)}
	for _, symbol := range p.loaded.Names.Symbols {
		if len(symbol.Uses) > 0 && symbol.Kind == resolve.Member {
			uses.named[symbol.Stmt] = true
		} else if len(symbol.Uses) > 0 {
			uses.inData = uses.inData || p.mayBringMembers(symbol)
		}
	}
	return uses
}

func (u memberUses) mayBeOf(enum *ast.Enum) bool {
	_, written := enum.Members.(*ast.Set)
	return u.named[enum] || u.inData || u.inQuotes && !written
}

// mayBringMembers reports whether a symbol's value comes from outside the model, and is not known to be one integer.
func (p *pass) mayBringMembers(symbol *resolve.Symbol) bool {
	var value ast.Expr
	switch declaration := symbol.Node.(type) {
	case *ast.Param:
		value = declaration.Value
	case *ast.Table:
		value = declaration.Value
	default:
		return false
	}
	call, isCall := value.(*ast.Call)
	description := p.loaded.Describe(symbol)
	return (value == nil || description.Origin != "" || isCall && resolve.ReadsSheet(call.Func.Text)) && description.Type != "integer"
}

func quotesAMember(statement ast.Stmt) (found bool) {
	ast.Inspect(statement, func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.Data, *ast.Enum, *ast.Include, *ast.Expect:
			return false
		case *ast.Call:
			return !resolve.ReadsSheet(node.Func.Text)
		case *ast.String:
			found = true
		}
		return !found
	})
	return found
}

var unusedKey = Rule{
	Code: "unused-key", Severity: diag.Warning, check: checkUnusedKeys, needs: tree,
	Summary: "A key of a data file names no param or enum, or a data folder has no file that the model reads.",
	Doc: "Its value is ignored, and if the key is misspelt the param keeps its default. " +
		"To share one data file between models, put the `csp:ignore` comment on the `data` statement.",
	Example: Example{
		Model:    "data \"sizes.json\"\nparam width = 3\nvar x, y in 1..width\nconstraint x != y\n",
		DataName: "sizes.json", Data: "{\"widht\": 5}\n",
	},
}

func checkUnusedKeys(p *pass) {
	for _, key := range p.loaded.UnusedKeys {
		p.found = append(p.found, key.Diagnostic())
	}
}

var unconstrainedVariable = Rule{
	Code: "unconstrained-variable", Severity: diag.Warning, check: checkUnconstrained, needs: tree,
	Summary: "A variable is in no constraint and not in the objective.",
	Doc: "It takes any value of its domain, and multiplies the number of solutions, so there is no safe fix. " +
		"It is a warning if nothing mentions the name, and information if only some elements of an array are free, " +
		"or if other data might constrain it.",
	Example: Example{Model: "var x, y, z in 1..3\nconstraint x != y\n"},
}

func checkUnconstrained(p *pass) {
	mentioned := map[diag.Span]bool{}
	for _, symbol := range p.loaded.Names.Symbols {
		if symbol.Kind != resolve.Variable {
			continue
		}
		// Of a variable that a shared file offers, it is only worth knowing.
		mentioned[symbol.Span] = len(symbol.Uses) > 0 || p.offered(symbol.Span)
		if !mentioned[symbol.Span] {
			p.report(symbol.Span, "no constraint mentions `%s`, so it may take any value", symbol.Name)
		}
	}
	if p.model == nil || p.options.Quiet {
		return
	}
	constrained := make([]bool, len(p.model.Vars))
	mark := func(scope []ground.VarID) {
		for _, v := range scope {
			constrained[v] = true
		}
	}
	for i := range p.model.Constraints {
		mark(p.model.Constraints[i].Scope)
	}
	for _, term := range p.model.Unranked().Terms() {
		mark(term.Scope)
	}
	for _, d := range p.model.Declarations {
		free := variablesWhere(d, func(v ground.VarID) bool { return !constrained[v] })
		switch {
		case len(free) == 0 || !mentioned[d.Span] || len(free) == d.Len && p.shared():
		case len(free) == d.Len:
			p.report(d.Span, "`%s` is in no constraint once the model is unrolled, so it may take any value", d.Name).Severity = diag.Info
		default:
			p.report(d.Span, "no constraint has %s", someOf(d, free)).Severity = diag.Info
		}
	}
}

func variablesWhere(d *ground.Declaration, holds func(ground.VarID) bool) (vars []ground.VarID) {
	for v := d.First; v < d.First+ground.VarID(d.Len); v++ {
		if holds(v) {
			vars = append(vars, v)
		}
	}
	return vars
}

// someOf names a few of a declaration's variables, and counts the rest.
func someOf(d *ground.Declaration, vars []ground.VarID) string {
	const few = 4
	return wording.FewOf(vars, few, func(v ground.VarID) string { return "`" + d.VarName(v) + "`" })
}

var emptyDomain = Rule{
	Code: "empty-domain", Severity: diag.Warning, check: checkEmptyDomains, anyLanguage: true,
	Summary: "A variable has no value to take.",
	Doc:     "The model has no solution, whatever its constraints. A range is empty when its first end is above its second.",
	Example: Example{Model: "var x, y in 9..1\nconstraint x != y\n"},
}

func checkEmptyDomains(p *pass) {
	var reported diag.Span
	for _, d := range p.model.Declarations {
		empty := variablesWhere(d, func(v ground.VarID) bool { return len(p.model.Declared[v].Domain) == 0 })
		if len(empty) == 0 || d.DomainSpan == reported {
			continue
		}
		subject := "`" + d.Name + "`"
		if len(empty) < d.Len {
			subject = someOf(d, empty)
		}
		p.report(d.DomainSpan, "the domain of %s is empty, so the model has no solution", subject)
		reported, p.impossible, p.valueless = d.DomainSpan, true, true
	}
}
