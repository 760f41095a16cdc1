package loadtest

import "slices"

// A Sample is a random model, with a meaning that owes nothing to the parser, the unroller or
// the ground evaluator: the generator makes a function for each phrase as it writes the text.
type Sample struct {
	Source   string
	Maximize bool

	domains     [][]int64
	constraints []phrase
	objective   *phrase
	locals      int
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
		if !broken && (s.objective == nil || !s.objective.eval(w).undefined) {
			solutions = append(solutions, slices.Clone(w.vars))
		}
	}
	extend()
	return solutions
}

// Objective returns the value of the objective at a solution, and whether there is an objective.
func (s *Sample) Objective(solution []int64) (int64, bool) {
	if s.objective == nil {
		return 0, false
	}
	return s.objective.eval(s.world(solution)).n, true
}

func (s *Sample) world(vars []int64) *world {
	return &world{vars: vars, locals: make([]result, s.locals)}
}
