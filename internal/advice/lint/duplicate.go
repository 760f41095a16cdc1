package lint

import (
	"cmp"
	"slices"

	"github.com/cspc-lang/cspc/internal/check/resolve"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/util/wording"
	"github.com/cspc-lang/cspc/lang/ast"
	"github.com/cspc-lang/cspc/lang/diag"
)

var duplicateConstraint = Rule{
	Code: "duplicate-constraint", Severity: diag.Warning, check: checkDuplicates,
	Summary: "A constraint says only what an earlier one does.",
	Doc: "The two are the same but for the order of operands, in every instance. Often a copied line was meant to be changed; " +
		"`--fix` removes the later one. It is only information if they coincide just on this data, " +
		"or if a loop states each of its own constraints twice.",
	Example: Example{Model: "var x, y, z in 1..3\nconstraint x != y\nconstraint y != z\nconstraint y != x\n"},
}

func checkDuplicates(p *pass) {
	first := make(map[uint64]int32, len(p.model.Constraints))
	for _, s := range p.statements {
		if s.idle {
			continue
		}
		var originals []*statement
		earlier, own := 0, 0
		for _, c := range s.constraints {
			e := p.model.Constraints[c].Expr
			if p.stoppedAt(c) {
				return
			}
			key := fingerprint(e)
			twin, seen := first[key]
			if !seen {
				first[key] = c
			}
			if !seen || e.Op == ground.OpConst || !same(e, p.model.Constraints[twin].Expr) {
				continue
			}
			original := p.statementOf(twin)
			if original == s {
				own++
				continue
			}
			earlier++
			if len(originals) == 0 || originals[len(originals)-1] != original {
				originals = append(originals, original)
			}
		}
		switch {
		case earlier > 0 && earlier == len(s.constraints):
			p.reportDuplicate(s, originals)
		case own > 0 && 2*own >= len(s.constraints):
			d := p.report(s.node.Span(), "of the %s that this states, %s", wording.Count(len(s.constraints), "constraint"), repeatsText(own))
			d.Severity = diag.Info
		}
	}
}

func repeatsText(n int) string {
	if n == 1 {
		return "1 repeats another"
	}
	return wording.Thousands(n) + " repeat others"
}

func (p *pass) reportDuplicate(s *statement, originals []*statement) {
	s.idle = true
	originals = inSourceOrder(originals)
	forAnyData := len(originals) == 1 && p.writtenAlike(s, originals[0]) ||
		p.sameForAnyData(s) && !slices.ContainsFunc(originals, func(s *statement) bool { return !p.sameForAnyData(s) })
	d := p.report(s.node.Span(), "this constraint repeats %s", p.linesOf(originals))
	d.Related = p.notes(originals, "first stated here")
	if forAnyData {
		d.Fix = p.removeConstraint(s, true)
	} else {
		d.Message, d.Severity = "with this data, "+d.Message, diag.Info
	}
}

func inSourceOrder(statements []*statement) []*statement {
	slices.SortFunc(statements, func(a, b *statement) int { return cmp.Compare(a.node.Start, b.node.Start) })
	return slices.Compact(statements)
}

func (p *pass) linesOf(statements []*statement) string {
	spans := make([]diag.Span, len(statements))
	for i, s := range statements {
		spans[i] = s.node.Span()
	}
	return p.model.Lines(spans...)
}

func (p *pass) notes(statements []*statement, message string) []diag.Note {
	notes := make([]diag.Note, len(statements))
	for i, s := range statements {
		notes[i] = diag.Note{Location: p.at(s.node.Span()), Message: message}
	}
	return notes
}

func (p *pass) writtenAlike(a, b *statement) bool {
	sameGenerator := func(a, b *ast.Generator) bool { return p.wording(a) == p.wording(b) }
	sameHead := func(a, b *ast.For) bool { return slices.EqualFunc(a.Generators, b.Generators, sameGenerator) }
	return p.wording(a.node.Expr) == p.wording(b.node.Expr) && slices.EqualFunc(a.loops, b.loops, sameHead)
}

// sameForAnyData reports whether a statement unrolls to the same constraints on the same
// variables for any data, though the domains and the sizes of the arrays may depend on it.
func (p *pass) sameForAnyData(s *statement) bool {
	dimensions := func(e ast.Expr) int {
		if symbol := p.loaded.Names.Of(e); symbol != nil && symbol.Kind == resolve.Variable {
			return len(symbol.Node.(*ast.VarItem).Indices)
		}
		return -1
	}
	fixed := !p.loopsDependOnData(s)
	ast.Inspect(s.node.Expr, func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.Lookup:
			varies := func(index ast.Expr) bool { return p.loaded.DependsOnData(index) || p.mentionsVariable(index) }
			return dimensions(node.X) != len(node.Indices) || slices.ContainsFunc(node.Indices, varies)
		case *ast.Name:
			fixed = fixed && (dimensions(node) == 0 || !p.loaded.DependsOnData(node))
		case *ast.String:
			fixed = fixed && p.loaded.Names.Of(node) != nil
		}
		return fixed
	})
	return fixed
}

func commutative(op ground.Op) bool {
	switch op {
	case ground.OpSum, ground.OpMul, ground.OpMin, ground.OpMax, ground.OpEq, ground.OpNe, ground.OpAnd, ground.OpOr:
		return true
	default:
		return op.Global() != nil && op.Global().Traits().Symmetric
	}
}

func mix(hash uint64, value int64) uint64 {
	hash = (hash ^ uint64(value)) * 0x9e3779b97f4a7c15
	return hash ^ hash>>29
}

// fingerprint is equal for expressions that are the same. It reads only the start of long constants.
func fingerprint(e *ground.Expr) uint64 {
	const sample = 16
	hash, args := mix(mix(1, int64(e.Op)), e.Val), e.Args
	switch {
	case e.ConstantList():
		args = args[:min(len(args), sample)]
	case e.Op == ground.OpInSet:
		for _, in := range (*e.Set)[:min(len(*e.Set), sample)] {
			hash = mix(mix(hash, in.Lo), in.Hi)
		}
	case e.Table != nil:
		for _, cell := range e.Table.Cells[:min(len(e.Table.Cells), sample)] {
			hash = mix(hash, cell)
		}
	}
	for _, arg := range args {
		if commutative(e.Op) {
			hash += fingerprint(arg)
		} else {
			hash = mix(hash, int64(fingerprint(arg)))
		}
	}
	return mix(hash, int64(len(e.Args)))
}

// same reports whether two expressions differ at most in the order of commutative operands.
func same(a, b *ground.Expr) bool {
	switch {
	case a == b:
		return true
	case a.Op != b.Op || a.Val != b.Val || a.Size != b.Size,
		a.Set != nil && b.Set != nil && !slices.Equal(*a.Set, *b.Set),
		a.Table != nil && a.Table != b.Table && !slices.Equal(a.Table.Cells, b.Table.Cells):
		return false
	case commutative(a.Op):
		return slices.EqualFunc(byFingerprint(a.Args), byFingerprint(b.Args), same)
	}
	return slices.EqualFunc(a.Args, b.Args, same)
}

func byFingerprint(args []*ground.Expr) []*ground.Expr {
	return slices.SortedFunc(slices.Values(args), func(a, b *ground.Expr) int { return cmp.Compare(fingerprint(a), fingerprint(b)) })
}
