package xcsp3

import (
	"slices"
	"strings"

	"github.com/cspc-lang/cspc/lang/ast"
)

// A declarer writes the statements that declare the mentioned variables.
type declarer struct {
	*reader
	enum  string
	keys  map[*domain]string // equal domains have equal keys
	uses  map[string]int
	names map[string]string
}

func (r *reader) declare() {
	d := declarer{reader: r, keys: map[*domain]string{}, uses: map[string]int{}, names: map[string]string{}}
	for _, a := range r.arrayOrder {
		a.whole = len(a.mentioned) > 0 && !slices.Contains(a.mentioned, false)
		if a.whole && d.uniform(a) {
			d.uses[d.key(a.domains[0])]++
			continue
		}
		for i, mentioned := range a.mentioned {
			if mentioned {
				d.uses[d.key(a.domains[i])]++
			}
		}
	}
	for _, a := range r.arrayOrder {
		r.at = ast.At(a.span)
		if !slices.Contains(a.mentioned, true) {
			continue
		}
		r.pendingNotes = append(r.pendingNotes, a.note...)
		if a.whole {
			d.declareWhole(a)
		} else {
			d.declareCells(a)
		}
	}
}

func (d *declarer) key(values *domain) string {
	key, known := d.keys[values]
	if !known {
		key = values.integers.String()
		if values.symbolic {
			key = "symbols " + strings.Join(values.symbols, " ")
		}
		d.keys[values] = key
	}
	return key
}

func (d *declarer) uniform(a *array) bool {
	return !slices.ContainsFunc(a.domains, func(other *domain) bool { return other != a.domains[0] && d.key(other) != d.key(a.domains[0]) })
}

func (d *declarer) declaredName(a *array, text string) *ast.Name {
	return &ast.Name{At: ast.At(a.tag), Text: text}
}

func (d *declarer) declareWhole(a *array) {
	item := &ast.VarItem{At: d.at, Name: d.declaredName(a, a.name), Indices: d.axes(a.sizes, nil)}
	if d.uniform(a) {
		d.emit(&ast.Var{At: d.at, Items: []*ast.VarItem{item}, Domain: d.values(a.domains[0])})
		return
	}
	sets := make([]ast.Expr, len(a.domains))
	for i, values := range a.domains {
		sets[i] = d.values(values)
		if _, isRange := sets[i].(*ast.Chain); isRange { // which a list would splice in
			sets[i] = &ast.Set{At: d.at, Items: []ast.Expr{sets[i]}}
		}
	}
	list := d.freshName("domains")
	d.emit(&ast.Param{At: d.at, Name: d.name(list), Indices: d.axes(a.sizes, nil), Value: d.nested(sets, a.sizes)})
	lookup := &ast.Lookup{At: d.at, X: d.name(list)}
	for k, index := range item.Indices {
		name := string(rune('i' + k))
		if k >= 3 || d.taken(name) {
			name = d.freshName("i")
		}
		index.Name, lookup.Indices = d.name(name), append(lookup.Indices, d.name(name))
	}
	d.emit(&ast.Var{At: d.at, Items: []*ast.VarItem{item}, Domain: lookup})
}

// declareCells declares an array's mentioned cells as single variables, with one statement for each run of equal domains.
func (d *declarer) declareCells(a *array) {
	var run []*ast.VarItem
	var values *domain
	flush := func() {
		if len(run) > 0 {
			d.emit(&ast.Var{At: d.at, Items: run, Domain: d.values(values)})
		}
		run = nil
	}
	for i, mentioned := range a.mentioned {
		if !mentioned {
			continue
		}
		if values != nil && d.key(values) != d.key(a.domains[i]) {
			flush()
		}
		d.spend(1)
		values, run = a.domains[i], append(run, &ast.VarItem{At: d.at, Name: d.declaredName(a, cell{a, i}.String())})
	}
	flush()
}

// values spells a domain, by a name if it is long and used again.
func (d *declarer) values(values *domain) ast.Expr {
	const short = 3
	key := d.key(values)
	if name := d.names[key]; name != "" {
		return d.name(name)
	}
	set := d.integerSet(values.integers)
	if values.symbolic {
		d.declareSymbols()
		set = d.symbolSet(values.symbols)
	}
	if d.uses[key] < 2 || len(values.integers)+len(values.symbols) <= short {
		return set
	}
	d.names[key] = d.freshName("Values")
	d.emit(&ast.Domain{At: d.at, Name: d.name(d.names[key]), Value: set})
	return d.name(d.names[key])
}

// declareSymbols puts all symbols in one enum, since XCSP3 lets any two be compared.
func (d *declarer) declareSymbols() {
	if d.enum != "" {
		return
	}
	d.enum = "Symbol"
	if d.taken(d.enum) {
		d.enum = d.freshName(d.enum)
	}
	d.emit(&ast.Enum{At: d.at, Name: d.name(d.enum), Members: d.symbolSet(d.symbolOrder)})
}

func (r *reader) symbolSet(symbols []string) ast.Expr {
	set := &ast.Set{At: r.at}
	for _, symbol := range symbols {
		set.Items = append(set.Items, r.symbol(symbol).expr)
	}
	return set
}

// axes returns index sets of the given sizes, which start at firsts, or at 0 if that is nil.
func (r *reader) axes(sizes []int, firsts []int64) []*ast.Index {
	var axes []*ast.Index
	for k, size := range sizes {
		first := int64(0)
		if firsts != nil {
			first = firsts[k]
		}
		axes = append(axes, &ast.Index{At: r.at, Set: r.between(first, first+int64(size)-1)})
	}
	return axes
}

// nested returns items, which are in row-major order, as lists within lists.
func (r *reader) nested(items []ast.Expr, sizes []int) ast.Expr {
	if len(sizes) == 1 {
		return &ast.List{At: r.at, Items: items}
	}
	list := &ast.List{At: r.at}
	for row := range slices.Chunk(items, len(items)/sizes[0]) {
		list.Items = append(list.Items, r.nested(row, sizes[1:]))
	}
	return list
}
