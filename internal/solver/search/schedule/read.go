package schedule

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// Limits on what is read as a schedule.
const (
	mostModes      = 256
	mostActivities = 1 << 17
)

// A role is what a variable is to the schedule.
type role uint8

const (
	unseen role = iota
	held        // it sizes tasks, but is no one activity's mode
	isMode
	isTime
)

// A reader turns a problem into a model, given values for the variables that are held.
type reader struct {
	model
	ground.Builder
	meter      *work.Meter
	problem    *ground.Problem
	roles      []role
	activityOf []int32 // by time or mode
}

// read returns nil if the problem is no schedule that its order decides.
func read(m *work.Meter, p *ground.Problem, resources []Resource, implied []bool, base []int64) *model {
	r := &reader{meter: m, problem: p, roles: make([]role, len(p.Vars)), activityOf: make([]int32, len(p.Vars))}
	r.base, r.sink = slices.Clone(base), none
	if !r.readResources(resources) {
		return nil
	}
	var rest []*ground.Constraint
	for i := range p.Constraints {
		c := &p.Constraints[i]
		if !implied[i] && m.Spend(int64(10*c.Expr.Size)) && !r.readPrecedences(c.Expr) {
			rest = append(rest, c)
		}
	}
	for _, c := range rest {
		if r.varies(c.Scope) {
			r.side = append(r.side, c.Expr)
		}
	}
	r.readObjective()
	r.holds = slices.ContainsFunc(r.roles, func(of role) bool { return of < isMode })
	costs := slices.ContainsFunc(p.Terms(), func(t ground.Term) bool { return r.varies(t.Scope) })
	if m.Err() != nil || p.Objective != nil && !costs || len(r.activities) > mostActivities {
		return nil
	}
	r.dropImpliedArcs()
	if len(r.topologicalOrder(func(int) int { return 0 })) < len(r.activities) {
		return nil
	}
	return &r.model
}

func (r *reader) varies(scope []ground.VarID) bool {
	return slices.ContainsFunc(scope, func(v ground.VarID) bool { return r.roles[v] >= isMode })
}

func (r *reader) addActivity(start ground.VarID, times ground.Domain) int32 {
	r.activities = append(r.activities, activity{start: start, modeVar: none, times: times, modes: []mode{{}}})
	return int32(len(r.activities) - 1)
}

// activityAt returns the activity that starts at a variable, which it makes a time.
func (r *reader) activityAt(v ground.VarID) int32 {
	if r.roles[v] != isTime {
		r.roles[v], r.activityOf[v] = isTime, r.addActivity(v, r.problem.Vars[v].Domain)
	}
	return r.activityOf[v]
}

// readResources makes an activity of each start. Its mode is the one variable that sizes its tasks and no others.
func (r *reader) readResources(resources []Resource) bool {
	var owners [][]int32 // by resource and task
	for _, resource := range resources {
		var of []int32
		for _, t := range resource.Tasks {
			if t.Start.Op == ground.OpConst {
				of = append(of, r.addActivity(none, ground.Between(t.Start.Val, t.Start.Val)))
			} else {
				of = append(of, r.activityAt(t.Start.Var()))
			}
		}
		owners = append(owners, of)
	}
	if !r.findModes(resources, owners) {
		return false
	}
	for i, resource := range resources {
		capacity := resource.Capacity.Eval(r.base)
		r.capacities, r.stricter = append(r.capacities, min(capacity, maxTime)), r.stricter || capacity > maxTime
		for j, t := range resource.Tasks {
			r.addUses(&r.activities[owners[i][j]], t, int32(i))
		}
	}
	for i := range r.activities {
		a := &r.activities[i]
		a.modes = slices.DeleteFunc(a.modes, func(o mode) bool {
			return slices.ContainsFunc(o.uses, func(u use) bool { return u.need > r.capacities[u.resource] })
		})
		if len(a.modes) == 0 || len(a.times) == 0 {
			return false
		}
	}
	return true
}

// findModes reports false if a start sizes a task.
func (r *reader) findModes(resources []Resource, owners [][]int32) bool {
	sizes := make([][]ground.VarID, len(r.activities))
	for i, resource := range resources {
		for j, t := range resource.Tasks {
			of := &sizes[owners[i][j]]
			*of = t.Present.AppendScope(t.Need.AppendScope(t.Length.AppendScope(*of)))
		}
	}
	for _, resource := range resources {
		sizes = append(sizes, resource.Capacity.AppendScope(nil))
	}
	for i, vars := range sizes {
		slices.Sort(vars)
		vars = slices.Compact(vars)
		for _, v := range vars {
			switch size := r.problem.Vars[v].Domain.Size(); {
			case r.roles[v] == isTime:
				return false
			case r.roles[v] == unseen && len(vars) == 1 && i < len(r.activities) && size <= mostModes:
				r.roles[v], r.activityOf[v] = isMode, int32(i)
			default:
				r.roles[v] = held
			}
		}
	}
	for v, of := range r.roles {
		if of == isMode {
			a := &r.activities[r.activityOf[v]]
			a.modeVar, a.modes = ground.VarID(v), nil
			for value := range r.problem.Vars[v].Domain.Values() {
				a.modes = append(a.modes, mode{value: value})
			}
		}
	}
	return true
}

// inMode makes the base assignment that of one of an activity's modes.
func (r *reader) inMode(a *activity, i int) {
	if a.modeVar != none {
		r.base[a.modeVar] = a.modes[i].value
	}
}

// addUses errs on the safe side where an activity's tasks differ in length: all take as long as the longest.
func (r *reader) addUses(a *activity, t ground.Task, resource int32) {
	r.meter.Spend(int64(5 * len(a.modes)))
	for i := range a.modes {
		r.inMode(a, i)
		o, length, need := &a.modes[i], t.Length.Eval(r.base), t.Need.Eval(r.base)
		if length <= 0 || need <= 0 || !t.Present.Holds(r.base) {
			continue
		}
		r.stricter = r.stricter || len(o.uses) > 0 && length != o.length
		o.length = max(o.length, length)
		if last := len(o.uses) - 1; last >= 0 && o.uses[last].resource == resource {
			o.uses[last].need += need
		} else {
			o.uses = append(o.uses, use{resource, need})
		}
	}
}
