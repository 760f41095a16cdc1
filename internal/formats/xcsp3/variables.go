package xcsp3

import (
	"slices"
	"strconv"
	"strings"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/util/limits"
	"github.com/cspc-lang/cspc/lang/ast"
	"github.com/cspc-lang/cspc/lang/diag"
)

// A domain is either integers or, if symbolic, symbols.
type domain struct {
	symbolic bool
	integers ground.Domain
	symbols  []string
}

// An array is an <array>, or a <var> if it has no sizes. Its cells are numbered in row-major order.
type array struct {
	name      string
	span, tag diag.Span
	note      []string
	sizes     []int
	domains   []*domain // by cell; nil where the array has a hole
	mentioned []bool
	whole     bool // every cell is mentioned, so it is declared as an array

	references []ast.Expr // the first use of each cell
}

// A cell is one variable.
type cell struct {
	*array
	offset int
}

func (c cell) domain() *domain { return c.domains[c.offset] }

func (c cell) indices() []int {
	indices, rest := make([]int, len(c.sizes)), c.offset
	for k, size := range slices.Backward(c.sizes) {
		indices[k], rest = rest%size, rest/size
	}
	return indices
}

// String names the variable as the language's reports do.
func (c cell) String() string {
	if len(c.sizes) == 0 {
		return c.name
	}
	var labels []string
	for _, index := range c.indices() {
		labels = append(labels, strconv.Itoa(index))
	}
	return c.name + "[" + strings.Join(labels, ",") + "]"
}

func (r *reader) variables(section *element) {
	instanceNotes := r.pendingNotes
	r.each(section, func(e *element) {
		if e.name != "var" && e.name != "array" {
			r.unsupported(e.tag, "<%s> in <variables>", e.name)
		}
		r.pendingNotes = nil
		r.note(e)
		a := &array{name: e.attribute("id", ""), span: e.span, tag: e.tag, note: r.pendingNotes}
		if !isIdentifier(a.name) {
			r.invalid(e.tag, "<%s> needs an id made of letters, digits and `_`, with no digit first", e.name)
		}
		if r.arrays[a.name] != nil {
			r.invalid(e.tag, "`%s` is declared twice", a.name)
		}
		r.allocate(a, e)
		r.giveDomains(a, e)
		r.arrays[a.name], r.arrayOrder = a, append(r.arrayOrder, a)
	})
	r.pendingNotes = instanceNotes
}

func (r *reader) allocate(a *array, e *element) {
	cells, limit := int64(1), r.scale.Variables()
	if e.name == "array" {
		r.choice(e, "startIndex", "0")
		c := r.scanAttribute(e, e.attribute("size", ""))
		if !c.more() {
			r.invalid(e.tag, `<array> needs a size, such as size="[3][4]"`)
		}
		for c.more() {
			c.expect("[")
			size := min(c.integer(), limit+1)
			c.expect("]")
			if size < 0 || len(a.sizes) == limits.Nesting {
				r.invalid(e.tag, "`%s` has an impossible size", a.name)
			}
			a.sizes, cells = append(a.sizes, int(size)), min(cells*size, limit+1)
		}
	}
	r.cells += cells
	if r.cells > limit {
		r.tooLarge(e.tag, limit, "variables")
	}
	a.domains, a.mentioned = make([]*domain, cells), make([]bool, cells)
}

func (r *reader) giveDomains(a *array, e *element) {
	symbolic := r.choice(e, "type", "integer", "symbolic") == "symbolic"
	if original := e.attribute("as", ""); original != "" {
		if d := r.domains[original]; d != nil {
			a.fill(d)
		} else {
			r.copyDomains(a, r.scanAttribute(e, original))
		}
		return
	}
	parts := e.all("domain")
	if len(parts) == 0 {
		a.fill(r.domain(e, symbolic))
		return
	}
	var others *domain
	for _, part := range parts {
		d, c := r.domain(part, symbolic), r.scanAttribute(part, part.attribute("for", ""))
		if id := part.attribute("id", ""); id != "" {
			r.domains[id] = d
		}
		if c.text == "" {
			r.invalid(part.tag, "<domain> needs a `for` that lists its cells")
		}
		for c.more() {
			switch name := c.word(); {
			case name == "others" && c.peek() != '[':
				others = d
			case name != a.name:
				r.invalid(part.tag, "`for` may list only cells of `%s`", a.name)
			default:
				c.selection(a, c.pos).each(func(v cell) {
					if v.domain() != nil {
						r.invalid(part.tag, "`%s` has a domain already", v)
					}
					a.domains[v.offset] = d
				})
			}
		}
	}
	a.fill(others)
}

// fill gives d to the cells that have no domain yet.
func (a *array) fill(d *domain) {
	for i := range a.domains {
		if a.domains[i] == nil {
			a.domains[i] = d
		}
	}
}

func (r *reader) copyDomains(a *array, as *cursor) {
	original := r.arrays[as.word()]
	if original == nil {
		r.invalid(a.tag, "no earlier variable has id=%q", as.text)
	}
	domains := original.domains
	if as.more() {
		domains = nil
		as.selection(original, 0).each(func(v cell) { domains = append(domains, v.domain()) })
	}
	as.end()
	switch {
	case slices.Equal(a.sizes, original.sizes) && len(domains) == len(a.domains):
		copy(a.domains, domains)
	case len(slices.Compact(slices.Clone(domains))) == 1:
		a.fill(domains[0])
	default:
		r.invalid(a.tag, "`%s` has neither the shape of `%s` nor a single domain", as.text, a.name)
	}
}

func (r *reader) domain(e *element, symbolic bool) *domain {
	c := r.scan(e)
	if !symbolic {
		return &domain{integers: c.integers()}
	}
	d := &domain{symbolic: true}
	for c.more() {
		symbol := c.word()
		if symbol == "" {
			c.expected("a symbol")
		}
		r.spend(1)
		d.symbols = append(d.symbols, symbol)
		if !r.symbols[symbol] {
			r.symbols[symbol], r.symbolOrder = true, append(r.symbolOrder, symbol)
		}
	}
	return d
}

// A selection is a box of an array's cells, as in x[2][1..3][].
type selection struct {
	*array
	box  []ground.Interval
	wide []int // the dimensions that were given a range, not one index
}

// selection reads the brackets that follow an array's name, which stood at start.
func (c *cursor) selection(a *array, start int) selection {
	s := selection{array: a, box: make([]ground.Interval, 0, len(a.sizes))}
	cells, inside := int64(1), true
	for k := 0; c.takeAdjacent("["); k++ {
		size := int64(0)
		if k < len(a.sizes) {
			size = int64(a.sizes[k])
		}
		in := ground.Interval{Hi: size - 1}
		if c.next() == ']' {
			s.wide = append(s.wide, k)
		} else {
			in.Lo = c.index()
			in.Hi = in.Lo
			if c.take("..") {
				in.Hi, s.wide = c.index(), append(s.wide, k)
			}
			inside = inside && 0 <= in.Lo && in.Lo <= in.Hi && in.Hi < size
		}
		c.expect("]")
		s.box, cells = append(s.box, in), cells*(in.Hi-in.Lo+1)
	}
	if len(s.box) != len(a.sizes) || !inside {
		c.invalid(c.since(start), "`%s` does not fit the declaration of `%s`", c.text[start:c.pos], a.shape())
	}
	c.spend(cells)
	return s
}

func (c *cursor) index() int64 {
	if c.next() == '%' {
		c.unsupported(c.since(c.pos), "a parameter as an array's index")
	}
	return c.integer()
}

func (a *array) shape() string {
	shape := a.name
	for _, size := range a.sizes {
		shape += "[" + strconv.Itoa(size) + "]"
	}
	return shape
}

// each visits the cells, holes included, in row-major order.
func (s selection) each(visit func(cell)) {
	if len(s.domains) > 0 {
		s.walk(0, 0, visit)
	}
}

func (s selection) walk(dimension, offset int, visit func(cell)) {
	if dimension == len(s.box) {
		visit(cell{s.array, offset})
		return
	}
	for i := s.box[dimension].Lo; i <= s.box[dimension].Hi; i++ {
		s.walk(dimension+1, offset*s.sizes[dimension]+int(i), visit)
	}
}

// markMentions notes the variables that e names. Faults are left for the translation to report.
func (r *reader) markMentions(e *element) {
	if slices.Contains([]string{"supports", "conflicts", "operator", "transitions", "start", "final"}, e.name) {
		return
	}
	for _, child := range e.children {
		r.markMentions(child)
	}
	r.at.Start, r.at.End = e.span.Start, e.span.End
	r.attempt(func() {
		c := &cursor{reader: r, text: e.text, whole: e.tag}
		if e.name == "condition" {
			c.pos = strings.IndexByte(c.text, ',') + 1
		}
		for c.more() {
			start := c.pos
			if !isLetter(c.peek()) {
				// A repeated value, as in 0x5, has no name in it.
				c.pos++
				if isDigit(c.text[start]) || c.text[start] == '*' {
					c.takeAdjacent("x")
				}
			} else if a := r.arrays[c.word()]; a != nil && c.peek() != '(' {
				c.selection(a, start).each(func(v cell) { a.mentioned[v.offset] = v.domain() != nil })
			}
		}
	})
	if !r.stopped {
		r.diagnostics = nil
	}
}
