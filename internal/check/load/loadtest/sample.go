package loadtest

import "slices"

// A Sample is a random model, with a meaning that owes nothing to the parser, the unroller or
// the ground evaluator: the generator makes a function for each phrase as it writes the text.
type Sample struct {
	Source string

	domains     [][]int64
	constraints []phrase
	objectives  []goal // in order of rank
	output      *phrase
	locals      int
}

type goal struct {
	phrase
	maximize bool
}

// A world gives every variable and local name a value.
type world struct {
	vars   []int64
	locals []result
}

// A result is an integer, a truth value as 0 or 1, or a member as its position; or else undefined.
type result struct {
	n         int64
	undefined bool
}

var undefined = result{undefined: true}

func truth(holds bool) result {
	if holds {
		return result{n: 1}
	}
	return result{}
}

// A phrase is the text of an expression, and its meaning.
type phrase struct {
	text  string
	binds precedence
	eval  func(*world) result
}

func (p phrase) holds(w *world) bool { return p.eval(w).n != 0 }

// Solutions tries every assignment, in ascending order of the variables as declared.
func (s *Sample) Solutions() [][]int64 {
	var solutions [][]int64
	w := s.world(nil)
	var extend func()
	extend = func() {
		if len(w.vars) < len(s.domains) {
			for _, n := range s.domains[len(w.vars)] {
				w.vars = append(w.vars, n)
				extend()
				w.vars = w.vars[:len(w.vars)-1]
			}
			return
		}
		broken := slices.ContainsFunc(s.constraints, func(c phrase) bool { return !c.holds(w) })
		if !broken && !slices.ContainsFunc(s.objectives, func(o goal) bool { return o.eval(w).undefined }) {
			solutions = append(solutions, slices.Clone(w.vars))
		}
	}
	extend()
	return solutions
}

// Objectives returns the value of each objective at a solution, in order of rank.
func (s *Sample) Objectives(solution []int64) []int64 {
	var values []int64
	for _, objective := range s.objectives {
		values = append(values, objective.eval(s.world(solution)).n)
	}
	return values
}

// Output returns the value of the model's one output, which it must have, at a solution, and whether that is defined.
func (s *Sample) Output(solution []int64) (int64, bool) {
	value := s.output.eval(s.world(solution))
	return value.n, !value.undefined
}

// Better reports whether one solution is better than another.
func (s *Sample) Better(a, b []int64) bool {
	ofA, ofB := s.Objectives(a), s.Objectives(b)
	for rank, objective := range s.objectives {
		if ofA[rank] != ofB[rank] {
			return ofA[rank] > ofB[rank] == objective.maximize
		}
	}
	return false
}

func (s *Sample) world(vars []int64) *world {
	return &world{vars: vars, locals: make([]result, s.locals)}
}
