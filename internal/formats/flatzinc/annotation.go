package flatzinc

import (
	"math"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/util/limits"
	"github.com/cspc-lang/cspc/lang/diag"
)

// An annotation is a name with any arguments, a list, a string or a value.
type annotation struct {
	text    string // the name or the string
	args    []annotation
	value   value
	isValue bool
}

func (r *reader) annotation(depth int) (a annotation) {
	if depth > limits.Nesting {
		r.fail(diag.Span{Start: int32(r.at), End: int32(r.at)}, limits.CodeDepth, "", "this annotation nests too deeply")
	}
	closing := "]"
	switch start := r.at; {
	case r.peek() == '"':
		return annotation{text: r.quoted()}
	case r.atNumber() || r.peek() == '{':
		return annotation{value: r.basicValue(), isValue: true}
	case !r.accept("["):
		a.text, closing = r.identifier(), ")"
		if r.peek() == '[' {
			r.at = start
			return annotation{value: r.basicValue(), isValue: true}
		}
		if !r.accept("(") {
			if depth > 0 {
				a.value, a.isValue = r.lookUp(a.text)
			}
			return a
		}
	}
	for first := true; r.more(closing, first); first = false {
		a.args = append(a.args, r.annotation(depth+1))
	}
	return a
}

// atoms returns the items of an array, or nothing if it is not one of integers or truth values.
func (a annotation) atoms() (atoms []atom) {
	if a.isValue && a.value.shape == atomArray {
		return a.value.atoms
	}
	for _, arg := range a.args {
		if !arg.isValue || arg.value.shape != scalar {
			return nil
		}
		atoms = append(atoms, arg.value.atom)
	}
	return atoms
}

// notes are what the annotations of a declaration or a constraint say. Any other is advice that may be passed over.
type notes struct {
	outputVar, introduced bool
	axes                  []ground.Axis // of an array that is output
	defines               int32
	label                 string
}

func (r *reader) notes() notes {
	n := notes{defines: none}
	for r.accept("::") {
		start := r.at
		if r.acceptWord("defines_var") { // which most lines have, so it is read without building a tree
			r.expect("(")
			if v := r.basicValue(); v.isVar {
				n.defines = int32(v.n)
			}
			r.expect(")")
			continue
		}
		switch a := r.annotation(0); {
		case a.text == "output_var":
			n.outputVar = true
		case a.text == "var_is_introduced":
			n.introduced = true
		case a.text == "output_array":
			n.axes = r.axes(a, r.since(start))
		case a.text == "mzn_constraint_name" && len(a.args) == 1:
			n.label = a.args[0].text
		}
	}
	return n
}

func (r *reader) axes(a annotation, span diag.Span) (axes []ground.Axis) {
	if len(a.args) != 1 || len(a.args[0].args) == 0 {
		r.invalid(span, "`output_array` takes a list of index sets")
	}
	for _, indices := range a.args[0].args {
		if indices.value.shape != set || len(indices.value.members) > 1 || indices.value.members.Size() > math.MaxInt32 {
			r.invalid(span, "each index set of `output_array` must be a range")
		}
		axis := ground.Axis{First: 1}
		if members := indices.value.members; len(members) > 0 {
			axis = ground.Axis{First: members.Min(), Len: int(members.Size())}
		}
		axes = append(axes, axis)
	}
	return axes
}

// A stage is one int_search or bool_search.
type stage struct {
	atoms    []atom
	variable ground.VariableChoice
	value    ground.ValueChoice
}

// A hint is one value of a warm start.
type hint struct{ variable, value int64 }

// Choices that search does not have are replaced by the nearest that it has. The default is the first of each kind.
var (
	variableChoices = map[string]ground.VariableChoice{
		"first_fail": ground.FewestValues, "most_constrained": ground.FewestValues, "anti_first_fail": ground.MostValues,
		"smallest": ground.SmallestValue, "largest": ground.LargestValue,
		"dom_w_deg": ground.MostConflicts, "occurrence": ground.MostConflicts, "impact": ground.MostConflicts,
	}
	valueChoices = map[string]ground.ValueChoice{
		"indomain_max": ground.GreatestFirst, "outdomain_min": ground.GreatestFirst,
		"indomain_split": ground.LowerHalfFirst, "indomain_interval": ground.LowerHalfFirst, "indomain_reverse_split": ground.UpperHalfFirst,
		"indomain_median": ground.MiddleFirst, "indomain_middle": ground.MiddleFirst,
		"indomain_random": ground.RandomFirst, "indomain_split_random": ground.RandomFirst,
	}
)

// advise takes in an annotation of the solve item.
func (r *reader) advise(a annotation) {
	switch {
	case (a.text == "seq_search" || a.text == "warm_start_array") && len(a.args) == 1:
		for _, part := range a.args[0].args {
			r.advise(part)
		}
	case (a.text == "int_search" || a.text == "bool_search") && len(a.args) >= 3:
		s := stage{a.args[0].atoms(), variableChoices[a.args[1].text], valueChoices[a.args[2].text]}
		for _, item := range s.atoms {
			if item.isVar {
				r.variables[item.n].advised = true
			}
		}
		r.stages = append(r.stages, s)
	case a.text == "warm_start" && len(a.args) == 2:
		variables, values := a.args[0].atoms(), a.args[1].atoms()
		for i := range min(len(variables), len(values)) {
			if variables[i].isVar && !values[i].isVar {
				r.variables[variables[i].n].advised = true
				r.hints = append(r.hints, hint{variables[i].n, values[i].n})
			}
		}
	}
}
