package xcsp3

import (
	"strings"

	"github.com/cspc-lang/cspc/internal/util/wording"
	"github.com/cspc-lang/cspc/lang/ast"
	"github.com/cspc-lang/cspc/lang/diag"
)

// translators turn each kind of constraint into a truth value.
var translators = map[string]func(*reader, *element) term{
	"intension": (*reader).intension, "extension": (*reader).extension, "instantiation": (*reader).instantiation,
	"allDifferent": (*reader).allDifferent, "allEqual": (*reader).allEqual, "ordered": (*reader).ordered, "lex": (*reader).lex,
	"sum": (*reader).sum, "count": (*reader).count, "cardinality": (*reader).cardinality,
	"element": (*reader).element, "channel": (*reader).channel, "minimum": (*reader).extreme, "maximum": (*reader).extreme,
	"regular": (*reader).regular, "mdd": (*reader).mdd, "precedence": (*reader).precedence, "nValues": (*reader).nValues,
	"noOverlap": (*reader).noOverlap, "cumulative": (*reader).cumulative, "binPacking": (*reader).binPacking, "knapsack": (*reader).knapsack,
	"circuit": (*reader).circuit, "clause": (*reader).clause,
}

// block reads the constraints in a <constraints> or a <block>.
func (r *reader) block(e *element) {
	r.each(e, func(child *element) {
		r.note(child)
		r.arguments = nil
		switch child.name {
		case "block":
			r.block(child)
		case "group":
			r.group(child)
		case "slide":
			r.slide(child)
		default:
			r.post(child, child.attribute("id", ""))
		}
	})
}

func (r *reader) translator(e *element) func(*reader, *element) term {
	translate := translators[e.name]
	if translate == nil {
		r.unsupported(e.tag, "the constraint <%s>", e.name)
	}
	return translate
}

func (r *reader) post(e *element, label string) {
	holds := r.translator(e)(r, e)
	statement := &ast.Constraint{At: r.at, Expr: holds.expr}
	if label != "" {
		statement.Label = r.name(label)
	}
	r.emit(statement)
}

// arguments fill in a template's parameters.
type arguments struct {
	terms    []term
	numbered int  // how many parameters %0, %1... there are
	variadic bool // %... stands for the terms after those
}

// template returns the one child of a group or slide that is not of the given name, with the parameters that it has.
func (r *reader) template(e *element, others string) (*element, arguments) {
	var template *element
	for _, child := range e.children {
		if child.name == others {
			continue
		}
		if template != nil {
			r.unsupported(child.tag, "a second constraint in <%s>", e.name)
		}
		template, child.read = child, true
	}
	if template == nil {
		r.invalid(e.tag, "<%s> lacks a constraint", e.name)
	}
	r.translator(template)
	r.note(template)
	var parameters arguments
	r.findParameters(template, &parameters)
	return template, parameters
}

func (r *reader) findParameters(e *element, found *arguments) {
	for c := (cursor{reader: r, text: e.text, base: e.textAt, whole: e.tag}); ; {
		skipped := strings.IndexByte(c.text[c.pos:], '%')
		if skipped < 0 {
			break
		}
		c.pos += skipped + 1
		if c.takeAdjacent("...") {
			found.variadic = true
		} else {
			found.numbered = max(found.numbered, c.parameterNumber()+1)
		}
	}
	for _, child := range e.children {
		r.findParameters(child, found)
	}
}

func (c *cursor) parameterNumber() int {
	if !isDigit(c.peek()) {
		c.expected("a number or `...` after `%`")
	}
	return int(min(c.integer(), c.scale.Cells()))
}

// parameter appends the arguments that %n or %... stands for.
func (c *cursor) parameter(terms []term) []term {
	start, given := c.pos, c.arguments
	c.pos++
	if given == nil {
		c.invalid(c.since(start), "a parameter may stand only in the template of a <group> or <slide>")
	}
	if c.takeAdjacent("...") {
		c.spend(int64(len(given.terms) - given.numbered))
		return append(terms, given.terms[given.numbered:]...)
	}
	t := given.terms[c.parameterNumber()]
	if !c.takeAdjacent("..") {
		return c.repeated(terms, t)
	}
	ends := c.item([]term{t}, 1)
	lo, loFixed := ends[0].constant()
	hi, hiFixed := ends[len(ends)-1].constant()
	if len(ends) != 2 || !loFixed || !hiFixed {
		c.unsupported(c.since(start), "a range whose ends are not integers")
	}
	t = term{kind: interval}
	t.bounds.Lo, t.bounds.Hi = lo, hi
	return append(terms, t)
}

// fillIn posts a template for one list of arguments, which stands at place.
func (r *reader) fillIn(template *element, given arguments, label string, place diag.Span) {
	if n := len(given.terms); n < given.numbered || n > given.numbered && !given.variadic {
		r.invalid(place, "the template takes %s, not %d", wording.Count(given.numbered, "argument"), n)
	}
	r.arguments = &given
	r.post(template, label)
	r.arguments = nil
}

func (r *reader) group(e *element) {
	template, given := r.template(e, "args")
	all := e.all("args")
	for _, args := range all {
		r.at = ast.At(args.span)
		r.note(args)
		given.terms = r.appendItems(given.terms[:0], args)
		r.fillIn(template, given, e.attribute("id", template.attribute("id", "")), args.span)
	}
	if len(all) == 0 {
		template.skip()
	}
}

// A window moves along one list of a slide.
type window struct {
	terms           []term
	offset, collect int
}

func (r *reader) slide(e *element) {
	template, given := r.template(e, "list")
	circular, lists := r.flag(e, "circular"), e.all("list")
	if len(lists) == 0 {
		r.invalid(e.tag, "<slide> lacks a <list>")
	}
	r.at.End = max(r.at.Start, min(r.at.End, lists[len(lists)-1].span.End)) // a report should not quote a long table
	collect := 1
	if len(lists) == 1 {
		collect = max(given.numbered, 1)
	}
	windows := make([]window, len(lists))
	for i, list := range lists {
		w := window{r.list(list), int(r.integerAttribute(list, "offset", 1)), int(r.integerAttribute(list, "collect", int64(collect)))}
		windows[i] = w
		if w.offset < 1 || w.collect < 1 {
			r.invalid(list.tag, "`offset` and `collect` must be at least 1")
		}
	}
	for step := 0; ; step++ {
		given.terms = r.collected(windows, step, circular)
		if given.terms == nil {
			if step == 0 {
				template.skip()
			}
			return
		}
		r.fillIn(template, given, e.attribute("id", ""), e.tag)
	}
}

// collected returns what the windows hold after so many steps, or nil once the slide is over.
// The first list says when that is, and the others wrap round, as in the format's reference parser.
func (r *reader) collected(windows []window, step int, circular bool) []term {
	var terms []term
	for k, w := range windows {
		start := step * w.offset
		if over := circular && start >= len(w.terms) || !circular && start+w.collect > len(w.terms); len(w.terms) == 0 || k == 0 && over {
			return nil
		}
		r.spendOnCopies(int64(w.collect))
		for i := range w.collect {
			terms = append(terms, w.terms[(start+i)%len(w.terms)])
		}
	}
	return terms
}
