package flatzinc

import (
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/util/wording"
)

// value reads an argument, or the right side of a declaration.
func (r *reader) value() value {
	if r.peek() == '[' {
		return r.arrayLiteral()
	}
	return r.basicValue()
}

func (r *reader) basicValue() value {
	switch {
	case r.atNumber():
		return r.numberOrRange()
	case r.peek() == '{':
		return r.setLiteral()
	case !inWord[r.peek()]:
		r.expected("a value")
	}
	start := r.at
	name := r.identifier()
	v, known := r.lookUp(name)
	if !known {
		r.invalid(r.since(start), "`%s` is not declared", wording.Clip(name, longestName))
	}
	if v.shape != atomArray || !r.accept("[") {
		return v
	}
	index := r.integer()
	if r.expect("]"); index < 1 || index > int64(len(v.atoms)) {
		r.invalid(r.since(start), "`%s` has the indices 1..%d", name, len(v.atoms))
	}
	return value{atom: v.atoms[index-1]}
}

// longestName is how much of a name a message quotes.
const longestName = 60

func (r *reader) lookUp(name string) (v value, known bool) {
	switch name {
	case "true":
		return value{atom: atom{n: 1, isBool: true}}, true
	case "false":
		return value{atom: atom{isBool: true}}, true
	}
	v, known = r.names[name]
	return v, known
}

func (r *reader) numberOrRange() value {
	lo, isFloat := r.number()
	switch isRange := r.accept(".."); {
	case isFloat && isRange:
		r.number()
		return value{shape: float}
	case isFloat:
		return value{shape: float}
	case isRange:
		return r.setValue(ground.Between(lo, r.integer()))
	}
	return value{atom: atom{n: lo}}
}

func (r *reader) setValue(members ground.Domain) value {
	contents := r.lists.New()
	contents.members = members
	return value{shape: set, list: contents}
}

func (r *reader) setLiteral() value {
	var runs []ground.Interval
	floats := false
	r.expect("{")
	for first := true; r.more("}", first); first = false {
		n, isFloat := r.number()
		floats = floats || isFloat
		if last := len(runs) - 1; last >= 0 && runs[last].Hi+1 == n {
			runs[last].Hi = n
		} else {
			runs = append(runs, ground.Interval{Lo: n, Hi: n})
		}
	}
	if floats {
		return value{shape: float}
	}
	return r.setValue(ground.Union(runs))
}

func (r *reader) arrayLiteral() value {
	start, contents, floats := r.at, r.lists.New(), false
	r.pending = r.pending[:0]
	r.expect("[")
	for first := true; r.more("]", first); first = false {
		itemStart := r.at
		switch item := r.basicValue(); item.shape {
		case scalar:
			r.pending = append(r.pending, item.atom)
			contents.hasVar, contents.hasInt = contents.hasVar || item.isVar, contents.hasInt || !item.isBool
		case set:
			contents.sets = append(contents.sets, item.members)
		case float:
			floats = true
		default:
			r.invalid(r.since(itemStart), "an array cannot hold an array")
		}
	}
	r.requireAtMost(len(r.pending), r.scale.Cells(), r.since(start), "items in one array")
	switch {
	case floats:
		return value{shape: float}
	case contents.sets == nil:
		contents.atoms = r.atoms.Clone(r.pending)
		return value{shape: atomArray, list: contents}
	case len(r.pending) > 0:
		r.invalid(r.since(start), "this array mixes sets with other values")
	}
	return value{shape: setArray, list: contents}
}

// A parameter is the type of an argument, as a letter in a predicate's signature. A truth value may stand for 0 or 1.
type parameter byte

var parameterNames = map[parameter]string{
	'i': "an integer", 'I': "an array of integers",
	'b': "a truth value", 'B': "an array of truth values",
	'c': "a constant integer", 'C': "an array of constant integers",
	's': "a set of integers", 'S': "an array of sets of integers",
}

func (p parameter) admits(v value) bool {
	switch p {
	case 'i':
		return v.shape == scalar
	case 'b':
		return v.shape == scalar && v.isBool
	case 'c':
		return v.shape == scalar && !v.isVar
	case 'I':
		return v.shape == atomArray
	case 'B':
		return v.shape == atomArray && !v.hasInt
	case 'C':
		return v.shape == atomArray && !v.hasVar
	case 's':
		return v.shape == set
	}
	return v.shape == setArray || v.shape == atomArray && len(v.atoms) == 0
}
