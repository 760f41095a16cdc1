package flatzinc

import (
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/lang/diag"
)

// An atom is an integer, a truth value, or a variable of either type.
type atom struct {
	n      int64 // the constant, or the variable's place in the file
	isVar  bool
	isBool bool
}

type shape uint8

const (
	scalar shape = iota
	set
	atomArray
	setArray
	float // or an array of them, which only an annotation may use
)

// A value is an argument, or what a name stands for.
type value struct {
	atom
	*list // unless it is a scalar or a float
	shape shape
}

// A list is the contents of a set or an array. The uses of one name share it, and what was made of it.
type list struct {
	atoms   []atom
	members ground.Domain
	sets    []ground.Domain
	hasVar  bool
	hasInt  bool

	items *ground.Expr  // as the list of an element
	table *ground.Table // as rows
}

// A variable is one as the file declares it.
type variable struct {
	name       string
	span       diag.Span // of the name
	domainSpan diag.Span
	domain     ground.Domain
	isBool     bool
	output     bool // by itself or in an array
	outputVar  bool
	advised    bool // a search annotation names it

	uses         int32 // in calls
	positiveUses int32 // those where being true can only help
	definition   *call

	state foldState
	expr  *ground.Expr // what stands for it
	id    ground.VarID // in the model, or unnumbered
}

const unnumbered ground.VarID = -1

// An array is a declared array of variables.
type array struct {
	*list
	name       string
	span       diag.Span
	domainSpan diag.Span
	isBool     bool
	axes       []ground.Axis
	output     bool
	introduced bool
}

// A form is how a call uses its predicate.
type form uint8

const (
	plain       form = iota
	reified          // its last argument is whether the predicate holds
	halfReified      // its last argument implies the predicate
)

// A call is a constraint item.
type call struct {
	*predicate
	args    []value
	span    diag.Span
	label   string
	form    form
	defines int32 // the variable that it is annotated to define, or none
	taken   bool  // as some variable's definition

	holds *ground.Expr // what it adds to the model, once that is built
}

const none = -1

// A goal is the solve item.
type goal struct {
	span               diag.Span
	optimise, maximize bool
	objective          atom
}

// isObjective reports whether the variable at a place in the file is the objective.
func (g goal) isObjective(place int64) bool {
	return g.optimise && g.objective.isVar && g.objective.n == place
}
