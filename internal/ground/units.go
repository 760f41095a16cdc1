package ground

import "math/big"

// Units say which of a model's comparisons and set tests are of numbers rather than members or truth values,
// and where their decimal point goes. That is needed only to say how far one is from holding.
type Units struct {
	MostPlaces int
	// Constants has, by instance, the distance of a false comparison that was folded away.
	Constants map[int32]*big.Rat

	places map[[2]*Expr]int // by operands, which a negation keeps
}

func operandsOf(test *Expr) (operands [2]*Expr) {
	copy(operands[:], test.Args)
	return operands
}

// Note records that a test is of numbers, which are those as written times 10^places.
func (u *Units) Note(test *Expr, places int) {
	if u.places == nil {
		u.places = map[[2]*Expr]int{}
	}
	operands := operandsOf(test)
	u.places[operands], u.places[[2]*Expr{operands[1], operands[0]}] = places, places
	u.MostPlaces = max(u.MostPlaces, places)
}

// NoteConstant adds to Constants a distance of at most so many decimal places.
func (u *Units) NoteConstant(instance int32, distance *big.Rat, places int) {
	if u.Constants == nil {
		u.Constants = map[int32]*big.Rat{}
	}
	u.Constants[instance], u.MostPlaces = distance, max(u.MostPlaces, places)
}

// Places returns what was noted of a comparison or set test, or of its negation.
func (u *Units) Places(test *Expr) (places int, ofNumbers bool) {
	if test.Compares() {
		places, ofNumbers = u.places[operandsOf(test)]
	}
	return places, ofNumbers
}

// Compares reports whether e is a comparison or a set test.
func (e *Expr) Compares() bool {
	return e.Op == OpEq || e.Op == OpNe || e.Op == OpLt || e.Op == OpLe || e.Op == OpInSet
}
