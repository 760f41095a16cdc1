package encode

import (
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/search/core"
	"github.com/cspc-lang/cspc/internal/solver/search/prop"
)

// An exclusion says that one of two tasks ends before the other starts.
type exclusion [2]prop.Task

// postExclusion posts "a or b" with a single Boolean, if they are distances that order two variables opposite ways.
func (x *encoder) postExclusion(a, b *ground.Expr) bool {
	first, ok := x.precedence(a)
	if !ok {
		return false
	}
	second, ok := x.precedence(b)
	if !ok || first.From != second.To || first.To != second.From || first.Length+second.Length >= 0 {
		return false
	}
	first.Guard = x.newBool()
	second.Guard = first.Guard.Not()
	if x.Orders == nil {
		x.Orders = map[core.Var]prop.Difference{}
	}
	x.Orders[first.Guard.Var()] = first
	x.differences = append(x.differences, first, second)
	if first.Length < 0 && second.Length < 0 {
		x.exclusions = append(x.exclusions, exclusion{{Start: first.To.Var(), Duration: -first.Length}, {Start: second.To.Var(), Duration: -second.Length}})
	}
	return true
}

// precedence returns e as a difference of two variables, neither negated.
func (x *encoder) precedence(e *ground.Expr) (d prop.Difference, ok bool) {
	if !isInequality(e) {
		return d, false
	}
	f, safe := x.formOf(e.Args[0], e.Args[1])
	if !safe {
		return d, false
	}
	if e.Op == ground.OpLt {
		f.bound--
	}
	f.reduce()
	if d, ok = f.difference(core.True); d.To != d.To.Var().Plus() {
		d.From, d.To = d.To.Neg(), d.From.Neg()
	}
	return d, ok && d.From == d.From.Var().Plus() && d.To == d.To.Var().Plus()
}

// addMachines finds sets of tasks that exclude each other in pairs. Within a set, a task lasts as long as all its pairs agree.
func (x *encoder) addMachines() {
	const fewestTasks = 3
	var pairs [][2]core.Var
	gaps := make(map[[2]core.Var]int64, 2*len(x.exclusions))
	for _, e := range x.exclusions {
		pairs = append(pairs, [2]core.Var{e[0].Start, e[1].Start})
		gaps[[2]core.Var{e[0].Start, e[1].Start}], gaps[[2]core.Var{e[1].Start, e[0].Start}] = e[0].Duration, e[1].Duration
	}
	x.Work += int64(20 * len(pairs))
	for _, clique := range cover(x.Solver, x.Vars(), pairs, fewestTasks, 0) {
		tasks, total := make([]prop.Task, len(clique)), 0.0
		for i, v := range clique {
			tasks[i] = prop.Task{Start: v, Duration: prop.MaxSafeMagnitude}
			for _, w := range clique {
				if w != v {
					tasks[i].Duration = min(tasks[i].Duration, gaps[[2]core.Var{v, w}])
				}
			}
			total += float64(tasks[i].Duration)
		}
		if len(tasks) >= fewestTasks && total < prop.MaxSafeMagnitude/2 {
			prop.AddMachine(x.Solver, tasks)
		}
	}
}
