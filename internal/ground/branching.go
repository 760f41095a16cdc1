package ground

// A Branching is the modeller's advice on when and how to decide a variable. It guides one subsolver and
// changes no solution, so whoever adds a variable may leave it at zero, which is no advice.
type Branching struct {
	// Rank orders the variables, from 1. Those of one Stage have consecutive ranks and the same choices.
	Rank     int32
	Stage    uint16
	Variable VariableChoice
	Value    ValueChoice
}

// A VariableChoice says which open variable of a stage goes next. Rank breaks ties.
type VariableChoice uint8

// The choices of a variable.
const (
	InputOrder VariableChoice = iota
	FewestValues
	MostValues
	SmallestValue
	LargestValue
	MostConflicts // for each value that it has left
)

// A ValueChoice says which of a variable's values are tried first.
type ValueChoice uint8

// The choices of a value.
const (
	LeastFirst ValueChoice = iota
	GreatestFirst
	LowerHalfFirst
	UpperHalfFirst
	MiddleFirst
	RandomFirst
)
