package minizinc

import (
	"slices"
	"strconv"
	"strings"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/util/lazy"
)

// keywords are names only in quotes.
var keywords = strings.Fields(`ann annotation any array bool case constraint else elseif endif enum false float function if include int
	let list maximize minimize of op opt par predicate record satisfy set solve string test then true tuple type var where`)

// predefined are the names that even quotes do not set apart: operators, words that only FlatZinc reserves,
// and the constants and annotations of the standard library and of Gecode's.
const predefined = `default diff div in intersect mod not subset superset symdiff union xor
	output show show_cond variant_record infinity absent _objective _checker_objective activity_max activity_min activity_size_max activity_size_min
	add_to_output afc_max afc_min afc_size_max afc_size_min annotated_expression anti_first_fail array_check_form bounds bounds_propagation
	cache_result complete ctx_mix ctx_neg ctx_pos ctx_root debug_mode dom_w_deg domain domain_change_constraint domain_propagation
	empty_annotation first_fail impact indomain indomain_interval indomain_max indomain_median indomain_middle indomain_min indomain_random
	indomain_reverse_split indomain_split indomain_split_random input_order is_defined_var is_reverse_map largest max_regret maybe_partial
	most_constrained no_cse no_output occurrence outdomain_max outdomain_median outdomain_min outdomain_random output_only output_var
	promise_commutative promise_ctx_antitone promise_ctx_monotone promise_total random restart_none smallest value_propagation var_is_introduced
	computed_domain`

var (
	plainName = lazy.Regexp(`^[A-Za-z][A-Za-z0-9_]*$`)
	// Quotes cannot hold these, or the compiler pastes them into strings unescaped.
	unquotable = lazy.Regexp(`['"\\\pC]`)
	// The compiler's own names start so, and quoted operators are its functions.
	compilersName = lazy.Regexp(`^(X_INTRODUCED_|mzn_|fzn_|minizinc_|_toString_|_enum_|~|[-+*/<>=!^.]*$)`)
)

// names are the spellings of a model's names, in the one scope that MiniZinc has for them all.
type names struct {
	variables map[*ground.Declaration]string
	enums     map[*ground.Enum]string
	members   map[*ground.Enum][]string
	respelt   map[*ground.Enum]bool // MiniZinc would not show every member as the model spells it
	enumOrder []*ground.Enum
	taken     map[string]bool
	serials   map[string]int
}

func nameAll(model *ground.Model) *names {
	n := &names{
		variables: map[*ground.Declaration]string{}, enums: map[*ground.Enum]string{}, members: map[*ground.Enum][]string{},
		respelt: map[*ground.Enum]bool{}, taken: map[string]bool{}, serials: map[string]int{},
	}
	for _, name := range strings.Fields(predefined) {
		n.taken[name] = true
	}
	// A variable that has to be renamed must not take the name of a later one.
	var clashing []*ground.Declaration
	for _, d := range model.Declarations {
		if n.taken[d.Name] || compilersName().MatchString(d.Name) {
			clashing = append(clashing, d)
		} else {
			n.variables[d] = n.fresh(d.Name)
		}
	}
	for _, d := range clashing {
		n.variables[d] = n.fresh(d.Name)
	}
	for _, d := range model.Declarations {
		n.nameEnum(d.Enum)
		for _, axis := range d.Axes {
			n.nameEnum(axis.Enum)
		}
	}
	return n
}

func (n *names) nameEnum(enum *ground.Enum) {
	if enum == nil || n.enums[enum] != "" {
		return
	}
	name := enum.Name
	if name[0] >= 'a' && name[0] <= 'z' { // an enum is a function too, and the library's are all in lower case
		name = strings.ToUpper(name[:1]) + name[1:]
	}
	n.enums[enum], n.enumOrder = n.fresh(name), append(n.enumOrder, enum)
	for _, member := range enum.Members {
		wanted := member
		if n.taken[member] {
			wanted = enum.Name + "_" + member
		}
		spelling := n.fresh(wanted)
		n.members[enum] = append(n.members[enum], spelling)
		n.respelt[enum] = n.respelt[enum] || spelling != member
	}
}

// fresh returns the spelling of a new name that is as near to the wanted one as can be.
func (n *names) fresh(wanted string) string {
	wanted = unquotable().ReplaceAllString(wanted, "_")
	if compilersName().MatchString(wanted) {
		wanted = "the_" + wanted
	}
	name := wanted
	for n.taken[name] {
		n.serials[wanted]++
		name = wanted + "_" + strconv.Itoa(n.serials[wanted]+1)
	}
	n.taken[name] = true
	if plainName().MatchString(name) && !slices.Contains(keywords, name) {
		return name
	}
	return "'" + name + "'"
}

// value spells an integer, or a member if enum is set and has one at that position.
func (n *names) value(enum *ground.Enum, v int64) string {
	if members := n.members[enum]; v >= 1 && v <= int64(len(members)) {
		return members[v-1]
	}
	if v == ground.NegInf { // whose digits alone would not fit
		return "(" + strconv.FormatInt(v+1, 10) + " - 1)"
	}
	return strconv.FormatInt(v, 10)
}

// variable spells one of a declaration's variables.
func (n *names) variable(d *ground.Declaration, v ground.VarID) string {
	if len(d.Axes) == 0 {
		return n.variables[d]
	}
	indices, rest := make([]string, len(d.Axes)), int(v-d.First)
	for k, axis := range slices.Backward(d.Axes) {
		indices[k], rest = n.value(axis.Enum, axis.First+int64(rest%axis.Len)), rest/axis.Len
	}
	return n.variables[d] + "[" + strings.Join(indices, ",") + "]"
}
