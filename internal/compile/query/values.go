package query

import (
	"errors"
	"math/big"
	"slices"

	"github.com/cspc-lang/cspc/internal/compile/plan"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/solver/temporal"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// A Detail is how much is to be found out about a variable.
type Detail uint8

// The details. Of a real or unbounded variable, there are only the ends.
const (
	EachValue Detail = iota
	OnlyEnds
	Nothing
)

// Values are those that one variable has in some solution.
type Values struct {
	// Found are proved to occur. With OnlyEnds, that is sure only of the least and the greatest.
	Found ground.Domain
	// Open are those that the work was stopped before deciding. Any other value is proved not to occur.
	Open ground.Domain
	// Window has the exact ends, in place of Found, of a real or unbounded variable.
	Window *temporal.Window
	// Counts are the numbers of solutions with each value of Found, ascending, if they were asked for and reached.
	Counts []*big.Int
}

// A Tabulation is the Values of every variable.
type Tabulation struct {
	Status engine.Status // Sat, Unsat or Unknown
	ByVar  []Values      // nil when Unsat
	Total  *big.Int      // of all solutions, if they were counted to the end
}

// Undecided returns the tabulation from before any work.
func Undecided(vars []ground.Var) Tabulation {
	t := Tabulation{Status: engine.Unknown, ByVar: make([]Values, len(vars))}
	t.withholdUnproved(vars)
	return t
}

// Values finds the values of each variable, in the detail asked for it, and if asked counts the solutions with each.
// When the meter stops it, it returns what it has with the meter's error.
func (s *Space) Values(m *work.Meter, details []Detail, counting bool) (Tabulation, error) {
	if s.free == nil {
		return Tabulation{Status: engine.Unsat}, nil
	}
	t := Tabulation{Status: engine.Unknown, ByVar: make([]Values, len(s.vars))}
	searches := make([]*valueSearch, len(s.parts))
	for i, p := range s.parts {
		searches[i] = newValueSearch(p, details, counting)
	}
	// No value is known to occur until every part has a solution, so that comes first.
	var err error
	for i := 0; i < len(searches) && err == nil; i++ {
		err = searches[i].begin(m)
	}
	if err == nil {
		t.Status = engine.Sat
	}
	for i := 0; i < len(searches) && err == nil; i++ {
		err = searches[i].finish(m)
	}
	if errors.Is(err, errUnsat) {
		return Tabulation{Status: engine.Unsat}, nil
	}
	for v, domain := range s.free {
		t.ByVar[v].Found = domain
	}
	for _, search := range searches {
		for own, v := range search.Whole {
			t.ByVar[v] = search.values[own]
		}
	}
	if counting && err == nil {
		err = s.multiplyCounts(m, &t, searches, details)
	}
	if err != nil {
		t.withholdUnproved(s.vars)
	}
	return t, err
}

func (t *Tabulation) withholdUnproved(vars []ground.Var) {
	t.Total = nil
	for v := range t.ByVar {
		values := &t.ByVar[v]
		values.Counts = nil
		if t.Status != engine.Sat {
			*values = Values{Open: vars[v].Domain}
		}
	}
}

// multiplyCounts turns the counts within each part into counts of whole solutions.
func (s *Space) multiplyCounts(m *work.Meter, t *Tabulation, searches []*valueSearch, details []Detail) error {
	var totals []*big.Int
	for _, search := range searches {
		totals = append(totals, search.total)
	}
	for _, domain := range s.free {
		if domain.Size() > 1 {
			totals = append(totals, domain.ExactSize())
		}
	}
	total, err := plan.Product(m, totals)
	if err != nil {
		return err
	}
	t.Total = total
	for _, search := range searches {
		if search.total.Cmp(t.Total) == 0 {
			continue
		}
		others := new(big.Int).Quo(t.Total, search.total)
		for _, values := range search.values {
			for _, count := range values.Counts {
				count.Mul(count, others)
			}
			if !m.Spend(int64(len(values.Counts) * (4 + len(others.Bits())))) {
				return m.Err()
			}
		}
	}
	for v, domain := range s.free {
		if domain == nil || details[v] != EachValue {
			continue
		}
		t.ByVar[v].Counts = slices.Repeat([]*big.Int{new(big.Int).Quo(t.Total, domain.ExactSize())}, int(domain.Size()))
		if !m.Spend(int64(4 + len(t.Total.Bits()))) {
			return m.Err()
		}
	}
	return nil
}
