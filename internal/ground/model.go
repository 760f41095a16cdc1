package ground

import (
	"math/big"
	"path/filepath"
	"sort"
	"strconv"
	"strings"

	"github.com/cspc-lang/cspc/internal/file/fileset"
	"github.com/cspc-lang/cspc/internal/util/wording"
	"github.com/cspc-lang/cspc/lang/ast"
	"github.com/cspc-lang/cspc/lang/diag"
)

// A Model is a problem together with where each part of it was written.
// Its variables are exactly the declared ones, in order of declaration.
type Model struct {
	Problem
	Source       *diag.File   // the model's own; a span may lie in an included file, so go through At
	Included     *fileset.Set // nil if it includes nothing
	Declarations []*Declaration
	Statements   []*Statement
	Instances    []Instance
	SheetRows    []SheetRow // in order of instance
	Expectations []Expectation
	// Elsewhere are the expectations that are to be judged under other data.
	Elsewhere   []Expectation
	Preferences []Preference
	Outputs     []OutputStatement
	// Evaluator works the outputs out. It is nil if there are none.
	Evaluator OutputEvaluator
	// Goals are the Objective and the Tiebreaks as written, in order of rank.
	Goals []Goal

	// Declared is Vars as written. The two differ where InferBounds has bounded an unbounded integer.
	Declared []Var

	// ObjectiveSpan is that of the first goal.
	ObjectiveSpan diag.Span
	// ObjectivePlaces is where the decimal point goes: the objective as written is Objective / 10^ObjectivePlaces.
	ObjectivePlaces int
}

// An Enum is a named list of members. A member's value is its position, from 1.
type Enum struct {
	Name    string
	Members []string
}

// An Axis is an index set: Len indices from First, which are members if Enum is set.
type Axis struct {
	First int64
	Len   int
	Enum  *Enum
	Name  string // of the set, if it was written as a name
	Days  bool   // its integers are day numbers
}

// A Declaration is a single variable, or an array of them numbered in row-major order from First.
type Declaration struct {
	Name       string
	Span       diag.Span // of the name
	DomainSpan diag.Span
	Axes       []Axis
	First      VarID
	Len        int
	Kind       Kind
	Enum       *Enum // when Kind is Member
	// Show, if not nil, gives the cell that each integer stands for. Only the variable of an output has one.
	Show func(int64) Cell
}

// A Statement is a constraint or prefer statement, or an objective that may be undefined.
type Statement struct {
	Node      ast.Stmt
	Label     string
	LoopNames []string // bound by the loops around it, outermost first
	Instances int
}

// An Instance is a statement at one binding of its loops. It gives any number of consecutive constraints.
type Instance struct {
	Statement *Statement
	Bindings  []Binding // one for each of Statement.LoopNames
}

// A Binding is the value of a loop's name: Int, unless Other is set.
type Binding struct {
	Int   int64
	Other interface {
		String() string // as the language spells it
		JSON() string
	}
}

// String spells the value as the language does.
func (b Binding) String() string {
	if b.Other != nil {
		return b.Other.String()
	}
	return strconv.FormatInt(b.Int, 10)
}

// JSON spells the value as JSON.
func (b Binding) JSON() string {
	if b.Other != nil {
		return b.Other.JSON()
	}
	return b.String()
}

// Where describes the bindings, as in "u = 1, v = 4". It is empty outside loops.
func (in Instance) Where() string {
	parts := make([]string, len(in.Bindings))
	for i, binding := range in.Bindings {
		parts[i] = in.Statement.LoopNames[i] + " = " + binding.String()
	}
	return strings.Join(parts, ", ")
}

// An Expectation is an expect statement with its constant worked out.
type Expectation struct {
	Span    diag.Span
	Measure string
	Op      ast.Op // a comparison
	Value   *big.Rat
	With    string // the data file or folder that it is judged under, as written; may be empty
}

// DeclarationOf returns the declaration that v belongs to.
func (m *Model) DeclarationOf(v VarID) *Declaration {
	return m.Declarations[sort.Search(len(m.Declarations), func(i int) bool { return m.Declarations[i].First > v })-1]
}

// At returns the location of a span of the model's source.
func (m *Model) At(span diag.Span) diag.Location {
	return m.Included.Locate(diag.Location{File: m.Source, Span: span})
}

// Lines says where spans start, as in "lines 3 and 4". In a model of several files, it names them.
func (m *Model) Lines(spans ...diag.Span) string {
	var files []*diag.File
	lines := map[*diag.File][]int{}
	for _, span := range spans {
		at := m.At(span)
		if lines[at.File] == nil {
			files = append(files, at.File)
		}
		lines[at.File] = append(lines[at.File], at.File.Position(at.Span.Start).Line)
	}
	parts := make([]string, len(files))
	for i, file := range files {
		parts[i] = wording.Lines(lines[file])
		if m.Included != nil {
			parts[i] += " of " + filepath.Base(file.Name)
		}
	}
	return strings.Join(parts, ", and ")
}
