package xcsp3

import "github.com/cspc-lang/cspc/lang/ast"

// objectives are ranked as written, as the language's are.
func (r *reader) objectives(root *element) {
	section := r.optional(root, "objectives")
	if section == nil {
		return
	}
	r.arguments = nil
	ranked := r.choice(section, "combination", "pareto", "lexico") == "lexico" // which mean the same for one objective
	r.each(section, func(e *element) {
		if e.name != "minimize" && e.name != "maximize" {
			r.unsupported(e.tag, "<%s> in <objectives>", e.name)
		}
		if e != section.children[0] && !ranked {
			r.unsupported(e.tag, `a second objective without combination="lexico"`)
		}
		r.note(e)
		for _, t := range r.objective(e) {
			r.emit(&ast.Objective{At: r.at, Maximize: e.name == "maximize", Expr: t.expr})
		}
	})
}

// objective returns one term, or for the type lex one for each rank.
func (r *reader) objective(e *element) []term {
	kind := r.choice(e, "type", "expression", "sum", "product", "minimum", "maximum", "nValues", "lex")
	if kind == "expression" {
		return r.numbers([]term{r.single(r.body(e, "function"))})
	}
	list := r.body(e, "list")
	terms := r.numbers(r.list(list))
	if kind == "sum" {
		return []term{r.weightedSum(terms, r.coefficients(e, len(terms)))}
	}
	for i, coefficient := range r.coefficients(e, len(terms)) {
		terms[i] = r.scaled(coefficient, terms[i])
	}
	switch {
	case kind == "nValues":
		return []term{r.distinctCount(terms, nil)}
	case kind == "minimum" || kind == "maximum":
		return []term{r.extremeOf(kind, list, terms)}
	case len(terms) == 0:
		r.invalid(list.tag, "the objective has an empty list")
	case kind == "product":
		return []term{numberTerm(r.chain(ast.Mul, exprs(terms)...))}
	}
	return terms
}
