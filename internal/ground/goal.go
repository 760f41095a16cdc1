package ground

import (
	"math/big"
	"slices"

	"github.com/cspc-lang/cspc/lang/ast"
	"github.com/cspc-lang/cspc/lang/diag"
)

// A Goal is one of a model's ranked objectives.
type Goal struct {
	*Objective
	Span     diag.Span // of its statement or, if it is implicit, of its first preference
	Places   int       // the objective as written is Objective / 10^Places
	Implicit bool      // it is the total of the preferences that no objective mentions
}

// AsWritten converts a value of the goal's Objective to that of the objective as written.
func (g Goal) AsWritten(value *big.Rat) *big.Rat { return shifted(value, g.Places) }

// A Preference is a prefer statement at one binding of its loops. It is no constraint:
// its penalty is already a part of the goals and constraints that count it.
type Preference struct {
	Instance
	Holds   *Expr
	Penalty *Expr // what it costs where it does not hold, times 10^Places
	Places  int
	Cost    *Expr // what it adds to a total of penalties; nil if it always holds
}

// Scope returns the variables of the condition and the penalty, ascending.
func (p *Preference) Scope() []VarID {
	scope := p.Penalty.AppendScope(p.Holds.AppendScope(nil))
	slices.Sort(scope)
	return slices.Compact(scope)
}

// A BrokenPreference is one that a solution does not meet.
type BrokenPreference struct {
	Instance
	Penalty *big.Rat // as written
}

// Broken returns the preferences that a solution does not meet, in the order of unrolling.
func (m *Model) Broken(s Solution) []BrokenPreference {
	var broken []BrokenPreference
	for _, p := range m.Preferences {
		if p.Holds.evalExact(s).Sign() == 0 {
			broken = append(broken, BrokenPreference{p.Instance, shifted(p.Penalty.evalExact(s), p.Places)})
		}
	}
	return broken
}

// ObjectiveValues returns the value that a solution gives each goal as written.
func (m *Model) ObjectiveValues(s Solution) []*big.Rat {
	values := make([]*big.Rat, len(m.Goals))
	for i, goal := range m.Goals {
		values[i] = goal.AsWritten(goal.At(s))
	}
	return values
}

// ObjectivesDefined reports whether values give each objective one. Only those that break a constraint can fail to, as by a zero divisor.
func (m *Model) ObjectivesDefined(s Solution) bool {
	if !slices.ContainsFunc(m.Statements, (*Statement).isObjective) {
		return true
	}
	return !slices.ContainsFunc(m.Constraints, func(c Constraint) bool {
		return m.Instances[c.Instance].Statement.isObjective() && c.Expr.Eval(s.Ints) == 0
	})
}

func (s *Statement) isObjective() bool {
	_, is := s.Node.(*ast.Objective)
	return is
}

// Ranked returns the Objective and then the Tiebreaks, or nothing if there is no objective.
func (p *Problem) Ranked() []*Objective {
	if p.Objective == nil {
		return nil
	}
	return append([]*Objective{p.Objective}, p.Tiebreaks...)
}

// WithObjectives returns the problem with other objectives, in order of rank. There may be none.
func (p *Problem) WithObjectives(ranked ...*Objective) *Problem {
	other := *p
	other.Objective, other.Tiebreaks = nil, nil
	if len(ranked) > 0 {
		other.Objective, other.Tiebreaks = ranked[0], ranked[1:]
	}
	return &other
}

// Unranked returns a problem of the same structure, whose one objective has the terms of them all.
// Only the scopes of that objective mean anything.
func (p *Problem) Unranked() *Problem {
	if p.Objective == nil || len(p.Tiebreaks) == 0 {
		return p
	}
	all := &Objective{}
	for rank, objective := range p.Ranked() {
		all.Terms = append(all.Terms, objective.Terms...)
		all.ranks = append(all.ranks, slices.Repeat([]int{rank}, len(objective.Terms))...)
	}
	return p.WithObjectives(all)
}

// Better reports whether a is better than b by the ranked objectives.
func (p *Problem) Better(a, b Solution) bool {
	for _, o := range p.Ranked() {
		if order := o.At(a).Cmp(o.At(b)); order != 0 {
			return (order > 0) == o.Maximize
		}
	}
	return false
}

// NonTemporalRank returns the first objective whose terms in c are not a multiple of a point or a distance,
// or -1 if there is none. Only an unranked problem has more than one.
func (p *Problem) NonTemporalRank(c Component) int {
	rankOf := func(term int32) int {
		if p.Objective.ranks == nil {
			return 0
		}
		return p.Objective.ranks[term]
	}
	for terms := c.Terms; len(terms) > 0; {
		var sum Linear
		rank, fits := rankOf(terms[0]), true
		for ; len(terms) > 0 && rankOf(terms[0]) == rank; terms = terms[1:] {
			fits = fits && sum.Add(1, p.Objective.Terms[terms[0]].Expr)
		}
		if !fits || !sum.Collect() {
			return rank
		}
		if _, isDistance := sum.Distance(); !isDistance {
			return rank
		}
	}
	return -1
}
