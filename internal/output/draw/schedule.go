package draw

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/temporal"
	"github.com/cspc-lang/cspc/internal/util/wording"
)

// A schedule is what the distance constraints say of each time point.
type schedule struct {
	*temporal.Timetable
	points []ground.VarID // those that have an earliest time, in its order
	end    ground.VarID
	// chain leads to the end. Each of its limits holds a point, its From, at its earliest time after the one before, its To.
	chain   []temporal.Limit
	caption []string
}

// readSchedule returns nil if the bounds contradict each other, or give no point an earliest time.
func (a *artist) readSchedule() (*schedule, error) {
	timetable, err := temporal.Windows(a.m, &a.model.Problem)
	if err != nil || timetable.Windows == nil {
		return nil, err
	}
	s := &schedule{Timetable: timetable}
	timed, unanchored := make([]bool, a.h.Nodes), 0
	for _, l := range s.Limits {
		for _, v := range []ground.VarID{l.From, l.To} {
			if v == ground.Origin || timed[v] || l.Constraint == temporal.FromDomain && !s.Exact() {
				continue
			}
			timed[v] = true
			if s.earliest(v) != nil {
				s.points = append(s.points, v)
			} else {
				unanchored++
			}
		}
	}
	between := func(l temporal.Limit) bool { return l.From != ground.Origin && l.To != ground.Origin }
	if len(s.points) == 0 || !slices.ContainsFunc(s.Limits, between) {
		return nil, nil
	}
	slices.SortFunc(s.points, func(u, v ground.VarID) int { return cmp.Or(s.earliest(u).Cmp(s.earliest(v)), cmp.Compare(u, v)) })
	if err := a.findEnd(s); err != nil {
		return nil, err
	}
	s.findChain()
	if len(s.chain) > 0 {
		s.caption = append(s.caption, "red is the critical chain, which keeps `"+a.model.VarName(s.end)+"` from being earlier")
	}
	if s.LeftOut > 0 {
		s.caption = append(s.caption, wording.Count(s.LeftOut, "constraint")+" of other kinds left out, so these times are only bounds")
	}
	if unanchored > 0 {
		s.caption = append(s.caption, wording.Count(unanchored, "point")+" with no earliest time left out")
	}
	return s, nil
}

func (s *schedule) earliest(v ground.VarID) *big.Rat {
	if v == ground.Origin {
		return new(big.Rat)
	}
	return s.Windows[v].Min.Value
}

// findEnd takes the point that is minimised, and narrows the windows to its earliest time. Without one it takes the last point.
func (a *artist) findEnd(s *schedule) error {
	end, found := minimised(a.model.Objective)
	if !found || !slices.Contains(s.points, end) || s.Windows[end].Min.Open {
		s.end, s.caption = s.points[len(s.points)-1], []string{"a bar runs from a point's earliest time to its latest"}
		return nil
	}
	fromEnd, err := s.Around(a.m, end)
	if err != nil {
		return err
	}
	finish := s.earliest(end)
	for _, v := range s.points {
		if after := fromEnd[v].Max; after.Value != nil {
			s.Windows[v].Max = tighter(s.Windows[v].Max, temporal.End{Value: new(big.Rat).Add(finish, after.Value), Open: after.Open})
		}
	}
	s.end = end
	s.caption = []string{fmt.Sprintf("a bar is a point's window if `%s` is %s, the least that the distances allow", a.model.VarName(end), wording.Number(finish))}
	return nil
}

// minimised returns the one variable that an objective wants as small as can be, if that is all it wants.
func minimised(objective *ground.Objective) (ground.VarID, bool) {
	if objective == nil || len(objective.Terms) != 1 {
		return 0, false
	}
	e, falls := objective.Terms[0].Expr, !objective.Maximize
	if e.Op == ground.OpScale {
		e, falls = e.Args[0], falls == (e.Val > 0)
	}
	return objective.Terms[0].Scope[0], falls && e.Op == ground.OpVar
}

// findChain searches back from the end, through the limits that the earliest times meet exactly, to one on the origin.
func (s *schedule) findChain() {
	holding := map[ground.VarID][]temporal.Limit{}
	for _, l := range s.Limits {
		from, to := s.earliest(l.From), s.earliest(l.To)
		if from != nil && to != nil && new(big.Rat).Sub(to, from).Cmp(s.AtMost(l).Value) == 0 {
			holding[l.From] = append(holding[l.From], l)
		}
	}
	onward := map[ground.VarID]temporal.Limit{s.end: {}}
	for queue := []ground.VarID{s.end}; len(queue) > 0; queue = queue[1:] {
		for _, l := range holding[queue[0]] {
			if l.To == ground.Origin {
				for v := l.From; v != s.end; v = onward[v].From {
					s.chain = append(s.chain, onward[v])
				}
				return
			}
			if _, seen := onward[l.To]; !seen {
				onward[l.To], queue = l, append(queue, l.To)
			}
		}
	}
}
