package load

import (
	"cmp"
	"slices"
	"sort"
	"sync"

	"github.com/cspc-lang/cspc/internal/check/resolve"
	"github.com/cspc-lang/cspc/lang/ast"
)

// dependence is which symbols and loops other data could change. It is worked out on first use.
type dependence struct {
	once    sync.Once
	symbols []bool
	loops   []*ast.For // the outermost whose heads depend on data, in order
}

// DependsOnData reports whether other data could change the meaning of a part of the tree:
// whether it mentions a param, an enum from data or a CSV file, directly or through any declaration or loop.
func (r *Result) DependsOnData(node ast.Node) bool {
	d := &r.dependence
	d.once.Do(func() {
		d.symbols = make([]bool, len(r.Names.Symbols))
		for i, symbol := range r.Names.Symbols {
			d.symbols[i] = r.declaredWithData(symbol)
		}
		r.findLoops(r.Whole.Statements)
		slices.SortFunc(d.loops, func(a, b *ast.For) int { return cmp.Compare(a.Start, b.Start) })
	})
	span := node.Span()
	i := sort.Search(len(d.loops), func(i int) bool { return d.loops[i].End > span.Start })
	return i < len(d.loops) && d.loops[i].Start <= span.Start || r.mentionsData(node)
}

// declaredWithData judges a symbol by those declared before it.
func (r *Result) declaredWithData(symbol *resolve.Symbol) bool {
	switch node := symbol.Node.(type) {
	case *ast.VarItem:
		return r.mentionsData(node) || r.mentionsData(symbol.Stmt.(*ast.Var).Domain)
	case *ast.Enum, *ast.Param:
		return takesData(symbol)
	case *ast.Def:
		return symbol.Kind == resolve.Def && r.mentionsData(node)
	}
	return r.mentionsData(symbol.Node)
}

func (r *Result) findLoops(statements []ast.Stmt) {
	for _, statement := range statements {
		loop, ok := statement.(*ast.For)
		if ok && r.mentionsData(&ast.For{Generators: loop.Generators}) {
			r.dependence.loops = append(r.dependence.loops, loop)
		} else if ok {
			r.findLoops(loop.Body)
		}
	}
}

func (r *Result) mentionsData(node ast.Node) (found bool) {
	ast.Inspect(node, func(node ast.Node) bool {
		switch e := node.(type) {
		case *ast.Name:
			symbol := r.Names.Of(e)
			found = found || symbol != nil && r.dependence.symbols[symbol.Index]
		case *ast.Call:
			// Data may decide which preferences there are.
			_, totals := r.Names.Totalled(e)
			found = found || totals
		case *ast.String:
			// It names a file, or a member that only data has.
			found = found || r.Names.Of(e) == nil
		}
		return !found
	})
	return found
}
