package lint

import (
	"slices"
	"strconv"
	"strings"

	"github.com/cspc-lang/cspc/internal/check/resolve"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/search"
	"github.com/cspc-lang/cspc/internal/util/wording"
	"github.com/cspc-lang/cspc/internal/util/work"
	"github.com/cspc-lang/cspc/lang/ast"
	"github.com/cspc-lang/cspc/lang/diag"
)

var deadRow = Rule{
	Code: "dead-row", Severity: diag.Info, check: checkDeadRows,
	Summary: "A row of a table can never match.",
	Doc:     "Wherever the table is used, the row has a value outside a variable's domain. That may be a slip, or a general table put to a narrow use.",
	Example: Example{Model: "table next = {(1, 2), (2, 3), (3, 11)}\nvar x, y in 1..3\nconstraint (x, y) in next\n"},
}

// A tableUse is a table's first test, and the rows that no test so far can match.
type tableUse struct {
	test      *ground.Expr
	statement *statement
	dead      []int
}

func checkDeadRows(p *pass) {
	if p.valueless {
		return
	}
	m, byTable := p.budget(5*work.Millisecond, 50), map[*ground.Table]*tableUse{}
	var uses []*tableUse
	for _, s := range p.statements {
		note := func(e *ground.Expr) (stop bool) {
			if e.Table == nil {
				return false
			}
			use := byTable[e.Table]
			if e.Op != ground.OpInTable { // a global may have a use for any row
				if use != nil {
					use.dead = nil
				}
				byTable[e.Table] = &tableUse{}
				return false
			}
			if use == nil {
				use = &tableUse{test: e, statement: s}
				byTable[e.Table], uses = use, append(uses, use)
				for row := range e.Table.Len() {
					if !p.canMatch(e, row) {
						use.dead = append(use.dead, row)
					}
				}
				return !m.Spend(1)
			}
			m.Spend(int64(len(use.dead) * e.Table.Arity))
			use.dead = slices.DeleteFunc(use.dead, func(row int) bool { return p.canMatch(e, row) })
			return m.Err() != nil
		}
		if slices.ContainsFunc(s.constraints, func(c int32) bool { return containsExpr(p.model.Constraints[c].Expr, note) }) {
			return
		}
	}
	reported := map[diag.Span]bool{}
	for _, use := range uses {
		if len(use.dead) == 0 {
			continue
		}
		if span, subject := p.tableOf(use.statement); !reported[span] {
			reported[span] = true
			p.report(span, "%s of %s can never match, for a value outside the domains: %s",
				wording.Count(len(use.dead), "row"), subject, p.rowsText(use))
		}
	}
}

// canMatch does not hold a constant against a row, since a constant is there to pick rows.
func (p *pass) canMatch(test *ground.Expr, row int) bool {
	for i, cell := range test.Table.Row(row) {
		switch arg := test.Args[i]; {
		case cell == ground.Any || arg.Op == ground.OpConst:
		case arg.Op == ground.OpVar:
			if !p.declared.Vars[arg.Val].Domain.Contains(cell) {
				return false
			}
		default:
			if in, _ := arg.Range(p.declared.Hull); cell < in.Lo || cell > in.Hi {
				return false
			}
		}
	}
	return true
}

// tableOf returns the declared table that a statement tests, if that is plain, and otherwise the statement.
func (p *pass) tableOf(s *statement) (diag.Span, string) {
	if test, ok := s.node.Expr.(*ast.Chain); ok && (test.Ops[0] == ast.In || test.Ops[0] == ast.NotIn) {
		if symbol := p.loaded.Names.Of(test.Operands[1]); symbol != nil && symbol.Kind != resolve.Local {
			return symbol.Span, "`" + symbol.Name + "`"
		}
	}
	return s.node.Span(), "a table in this constraint"
}

func (p *pass) rowsText(use *tableUse) string {
	const few = 3
	return wording.FewOf(use.dead, few, func(row int) string {
		var cells []string
		for column, cell := range use.test.Table.Row(row) {
			text, arg := strconv.FormatInt(cell, 10), use.test.Args[column]
			if cell == ground.Any {
				text = "_"
			} else if arg.Op == ground.OpVar {
				if d := p.model.DeclarationOf(arg.Var()); d.Kind == ground.Member && cell >= 1 && cell <= int64(len(d.Enum.Members)) {
					text = d.ValueText(cell)
				}
			}
			cells = append(cells, text)
		}
		return "(" + strings.Join(cells, ", ") + ")"
	})
}

var deadValue = Rule{
	Code: "dead-value", Severity: diag.Info, check: checkDeadValues, needs: reasoning,
	Summary: "A value of a domain is in no solution.",
	Doc: "Propagation rules it out for every variable of the `var` statement. There may be more such values than it finds. " +
		"Nothing is said of a range of more than 64 numbers, or of time points, whose windows `cspc windows` shows.",
	Example: Example{Model: "var x, y in 1..6\nconstraint x * y == 6\n"},
}

func checkDeadValues(p *pass) {
	if p.impossible || p.tooLargeToSearch() || !p.model.Finite() {
		return
	}
	var domains []ground.Domain
	for rest := p.model.Declarations; len(rest) > 0; {
		size := 1
		for size < len(rest) && rest[size].DomainSpan == rest[0].DomainSpan {
			size++
		}
		group := rest[:size]
		rest = rest[size:]
		first, end := group[0].First, group[size-1].First+ground.VarID(group[size-1].Len)
		written := unionOver(first, end, func(v ground.VarID) ground.Domain { return p.model.Declared[v].Domain })
		if first == end || !p.listsChoices(group[0], written) {
			continue
		}
		if domains == nil {
			domains, _ = search.Propagate(p.searchBudget(0), &ground.Problem{Vars: p.model.Vars, Constraints: p.model.Constraints})
			if domains == nil {
				return
			}
		}
		alive := unionOver(first, end, func(v ground.VarID) ground.Domain { return domains[v] })
		if dead := written.Intersect(alive.Complement()); len(dead) > 0 {
			names := make([]string, size)
			for i, d := range group {
				names[i] = "`" + d.Name + "`"
			}
			p.report(group[0].DomainSpan, "no solution gives %s %s", wording.List(names, "or"), valuesText(group[0], dead))
		}
	}
}

// listsChoices tells a domain whose values were each meant from one that is only a generous bound, as a horizon is.
func (p *pass) listsChoices(d *ground.Declaration, written ground.Domain) bool {
	const widestRange = 64
	switch {
	case d.Kind == ground.Bool || !written.Finite() || p.analysis() == nil:
		return false
	case d.Kind == ground.Member || len(written) > 1:
		return true
	case written.Size() > widestRange || d.Len == 0:
		return false
	}
	component := p.analysis().Components[p.analysis().ComponentOf(d.First)]
	return !component.Temporal || len(component.Vars) == 1
}

func unionOver(first, end ground.VarID, domainOf func(ground.VarID) ground.Domain) ground.Domain {
	var intervals []ground.Interval
	for v := first; v < end; v++ {
		if v == first || !slices.Equal(domainOf(v), domainOf(v-1)) {
			intervals = append(intervals, domainOf(v)...)
		}
	}
	return ground.Union(intervals)
}

func valuesText(d *ground.Declaration, values ground.Domain) string {
	if values.Size() == 1 {
		return "the value " + d.ValueText(values.Min())
	}
	const longest = 80
	if text := d.DomainText(values); len(text) <= longest {
		return "a value in " + text
	}
	return "any of " + wording.Count(values.Size(), "value") + ", such as " + d.ValueText(values.Min())
}
