package branch

import (
	"cmp"
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/structural/network"
)

// A Goal is a set of variables to label, and what to do on the way.
type Goal struct {
	Vars []ground.VarID
	// Hopeless, if not nil, is asked at each step whether the branch may be given up.
	Hopeless func() bool
	// Reached is called once every variable has one label, and reports whether to look for more.
	Reached func() bool
	// LeaveLast lets Reached be called while one variable still has several labels, each of which
	// satisfies its constraints with the fixed variables.
	LeaveLast bool
}

type choice struct {
	cost  uint64
	label int32
}

// Label explores the consistent labellings of the goal's variables, and puts the domains back as they were.
// It reports whether it got to the end.
func (s *State) Label(goal *Goal) bool {
	// A goroutine's stack is limited, and a chain of a million variables is not unusual.
	const depthPerStack, stackBytes = 1 << 14, 1 << 24
	s.depth++
	var ended bool
	if s.depth%depthPerStack != 0 {
		ended = s.label(goal)
	} else if s.Run.Take(stackBytes) {
		done := make(chan bool)
		go func() { done <- s.label(goal) }()
		ended = <-done
		s.Run.Ledger.Release(stackBytes)
	}
	s.depth--
	return ended
}

func (s *State) label(goal *Goal) bool {
	r := s.Run
	if !r.Spend(int64(3 + len(goal.Vars)/3)) {
		return false
	}
	if goal.Hopeless != nil && goal.Hopeless() {
		return true
	}
	v, open := s.choose(goal.Vars)
	if open == 0 || open == 1 && goal.LeaveLast {
		return goal.Reached()
	}
	try := func(label int32) bool {
		mark, goOn := len(s.trail), true
		r.Stats.Nodes++
		if s.assign(v, label) {
			goOn = s.Label(goal)
		} else {
			r.Stats.Backtracks++
		}
		s.undo(mark)
		return goOn && r.Err() == nil
	}
	if r.Weighted && r.Weights[v] != nil {
		return s.cheapestFirst(v, try)
	}
	for label := s.Domains[v].Next(0); label >= 0; label = s.Domains[v].Next(label + 1) {
		if !try(label) {
			return false
		}
	}
	return true
}

// choose returns the open variable that has the fewest labels for the failures it has had a part in.
func (s *State) choose(vars []ground.VarID) (best ground.VarID, open int) {
	for _, v := range vars {
		if s.sizes[v] > 1 {
			open++
			if open == 1 || float32(s.sizes[v])*s.failures[best] < float32(s.sizes[best])*s.failures[v] {
				best = v
			}
		}
	}
	return best, open
}

func (s *State) cheapestFirst(v ground.VarID, try func(label int32) bool) bool {
	start := len(s.choices)
	for label := range s.Domains[v].All() {
		s.choices = append(s.choices, choice{s.Run.Weights[v][label], label})
	}
	end := len(s.choices)
	slices.SortStableFunc(s.choices[start:], func(a, b choice) int { return cmp.Compare(a.cost, b.cost) })
	goOn := s.Run.Spend(int64(3 * (end - start)))
	for i := start; i < end && goOn; i++ {
		goOn = try(s.choices[i].label)
	}
	s.choices = s.choices[:start]
	return goOn
}

// Floor returns a lower bound on the variables' weights plus the Costs that have
// the given numbers. It is exact once all their variables are fixed.
func (s *State) Floor(vars []ground.VarID, costs []int32) (floor uint64) {
	r := s.Run
	for _, v := range vars {
		if r.Weights[v] != nil {
			least := network.Infinite
			for label := range s.Domains[v].All() {
				least = min(least, r.Weights[v][label])
			}
			floor += least
			r.Spend(int64(1 + s.sizes[v]/4))
		}
	}
	for _, i := range costs {
		floor += s.floorOf(&r.Costs[i])
	}
	r.Spend(int64(len(vars)/4 + len(costs)))
	return floor
}

func (s *State) floorOf(cost *network.Cost) uint64 {
	r := s.Run
	v, open := s.choose(cost.Scope)
	switch open {
	case 0:
		return r.Cost(cost)
	case 1:
		least := network.Infinite
		for r.Labels[v] = range s.Domains[v].All() {
			least = min(least, r.Cost(cost))
			if least == 0 || !r.Spend(1) {
				return 0
			}
		}
		return least
	}
	return 0
}
