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

// A plan is what the distance constraints say of each time point.
type plan struct {
	*temporal.Timetable
	points []ground.VarID // those that have an earliest time, in its order
	end    ground.VarID
	// chain leads to the end. Each of its limits holds a point, its From, at its earliest time after the one before, its To.
	chain   []temporal.Limit
	caption []string
}

// readPlan returns nil if the bounds contradict each other, or give no point an earliest time.
func (a *artist) readPlan() (*plan, error) {
	timetable, err := temporal.Windows(a.m, &a.model.Problem)
	if err != nil || timetable.Windows == nil {
		return nil, err
	}
	p := &plan{Timetable: timetable}
	timed, unanchored := make([]bool, a.h.Nodes), 0
	for _, l := range p.Limits {
		for _, v := range []ground.VarID{l.From, l.To} {
			if v == ground.Origin || timed[v] || l.Constraint == temporal.FromDomain && !p.Exact() {
				continue
			}
			if timed[v] = true; p.earliest(v) != nil {
				p.points = append(p.points, v)
			} else {
				unanchored++
			}
		}
	}
	between := func(l temporal.Limit) bool { return l.From != ground.Origin && l.To != ground.Origin }
	if len(p.points) == 0 || !slices.ContainsFunc(p.Limits, between) {
		return nil, nil
	}
	slices.SortFunc(p.points, func(u, v ground.VarID) int { return cmp.Or(p.earliest(u).Cmp(p.earliest(v)), cmp.Compare(u, v)) })
	if err := a.findEnd(p); err != nil {
		return nil, err
	}
	if p.findChain(); len(p.chain) > 0 {
		p.caption = append(p.caption, "red is the critical chain, which keeps `"+a.model.VarName(p.end)+"` from being earlier")
	}
	if p.LeftOut > 0 {
		p.caption = append(p.caption, wording.Count(p.LeftOut, "constraint")+" of other kinds left out, so these times are only bounds")
	}
	if unanchored > 0 {
		p.caption = append(p.caption, wording.Count(unanchored, "point")+" with no earliest time left out")
	}
	return p, nil
}

func (p *plan) earliest(v ground.VarID) *big.Rat {
	if v == ground.Origin {
		return new(big.Rat)
	}
	return p.Windows[v].Min.Value
}

// findEnd takes the point that is minimised, and narrows the windows to its earliest time. Without one it takes the last point.
func (a *artist) findEnd(p *plan) error {
	end, found := minimised(a.model.Objective)
	if !found || !slices.Contains(p.points, end) || p.Windows[end].Min.Open {
		p.end, p.caption = p.points[len(p.points)-1], []string{"a bar runs from a point's earliest time to its latest"}
		return nil
	}
	fromEnd, err := p.Around(a.m, end)
	if err != nil {
		return err
	}
	finish := p.earliest(end)
	for _, v := range p.points {
		if after := fromEnd[v].Max; after.Value != nil {
			p.Windows[v].Max = tighter(p.Windows[v].Max, temporal.End{Value: new(big.Rat).Add(finish, after.Value), Open: after.Open})
		}
	}
	p.end = end
	p.caption = []string{fmt.Sprintf("a bar is a point's window if `%s` is %s, the least that the distances allow", a.model.VarName(end), wording.Number(finish))}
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
func (p *plan) findChain() {
	holding := map[ground.VarID][]temporal.Limit{}
	for _, l := range p.Limits {
		from, to := p.earliest(l.From), p.earliest(l.To)
		if from != nil && to != nil && new(big.Rat).Sub(to, from).Cmp(p.AtMost(l).Value) == 0 {
			holding[l.From] = append(holding[l.From], l)
		}
	}
	onward := map[ground.VarID]temporal.Limit{p.end: {}}
	for queue := []ground.VarID{p.end}; len(queue) > 0; queue = queue[1:] {
		for _, l := range holding[queue[0]] {
			if l.To == ground.Origin {
				for v := l.From; v != p.end; v = onward[v].From {
					p.chain = append(p.chain, onward[v])
				}
				return
			}
			if _, seen := onward[l.To]; !seen {
				onward[l.To], queue = l, append(queue, l.To)
			}
		}
	}
}
