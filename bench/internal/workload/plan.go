package workload

import (
	"bufio"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/cspc-lang/cspc/internal/util/wording"
)

// The shape of a plan: each point has planWindows windows to points among the planReach before it.
// In a hidden schedule points are up to planGap apart, and each end of a window is up to planSlack off.
const (
	planWindows, planReach = 3, 50
	planGap, planSlack     = 10, 20
)

// A plan is time points 1..n in 0..horizon, the first of which is at 0.
type plan struct {
	n, horizon, first int
	windows           [][]int // from, to, least, most
}

// Plan is a network of distance constraints, numbered at random. An inconsistent one also wants
// its last point later after its first than the rest allow, so the conflict runs through the whole plan.
func Plan(seed uint64, n int, consistent bool) *Instance {
	random := newRandom(seed)
	name, time := random.Perm(n), make([]int, n)
	p := &plan{n: n, first: name[0] + 1}
	for b := 1; b < n; b++ {
		time[b] = time[b-1] + 1 + random.IntN(planGap)
		earlier := random.Perm(min(b, planReach))
		for _, back := range earlier[:min(b, planWindows)] {
			a := b - 1 - back
			gap := time[b] - time[a]
			p.windows = append(p.windows, []int{a, b, gap - random.IntN(planSlack+1), gap + random.IntN(planSlack+1)})
		}
	}
	p.horizon = 2 * time[n-1]
	file, title, check := fmt.Sprint("plan-", n), "plan of "+wording.Count(n, "point"), p.check
	if !consistent {
		p.windows = append(p.windows, []int{0, n - 1, p.longestSpan() + 1, p.horizon})
		file, title, check = file+"-inconsistent", title+", inconsistent", unsatisfiable
	}
	for _, w := range p.windows {
		w[0], w[1] = name[w[0]]+1, name[w[1]]+1
	}
	random.Shuffle(len(p.windows), func(i, j int) { p.windows[i], p.windows[j] = p.windows[j], p.windows[i] })
	in := newInstance(file, title, "plan", "plan", number("n", n), number("horizon", p.horizon), number("first", p.first), matrix("windows", p.windows, 4))
	in.writers[SMT], in.Check = p.writeSMT, check
	return in
}

// longestSpan is the furthest that the last point can be from the first, while points are still in order from 0.
func (p *plan) longestSpan() int {
	latest := slices.Repeat([]int{math.MaxInt / 2}, p.n)
	latest[0] = 0
	for changed := true; changed; {
		changed = false
		tighten := func(point, bound int) {
			if bound < latest[point] {
				latest[point], changed = bound, true
			}
		}
		for _, w := range p.windows {
			tighten(w[1], latest[w[0]]+w[3])
		}
		for _, w := range slices.Backward(p.windows) {
			tighten(w[0], latest[w[1]]-w[2])
		}
	}
	return latest[p.n-1]
}

func (p *plan) check(a Answer) error {
	t, err := a.solution(Sat, "t", p.n, 0, p.horizon)
	if err != nil {
		return err
	}
	if t[p.first-1] != 0 {
		return fmt.Errorf("the first point is at %d", t[p.first-1])
	}
	for _, w := range p.windows {
		if gap := t[w[1]-1] - t[w[0]-1]; gap < w[2] || gap > w[3] {
			return fmt.Errorf("the distance %d is outside the window %v", gap, w)
		}
	}
	return nil
}

// writeSMT writes integer difference logic.
func (p *plan) writeSMT(w *bufio.Writer) {
	literal := func(n int) string {
		if n < 0 {
			return fmt.Sprintf("(- %d)", -n)
		}
		return strconv.Itoa(n)
	}
	w.WriteString("(set-logic QF_IDL)\n")
	for v := 1; v <= p.n; v++ {
		fmt.Fprintf(w, "(declare-const t%d Int)\n(assert (>= t%[1]d 0))\n(assert (<= t%[1]d %d))\n", v, p.horizon)
	}
	for _, window := range p.windows {
		gap := fmt.Sprintf("(- t%d t%d)", window[1], window[0])
		fmt.Fprintf(w, "(assert (>= %s %s))\n(assert (<= %[1]s %[3]s))\n", gap, literal(window[2]), literal(window[3]))
	}
	fmt.Fprintf(w, "(assert (= t%d 0))\n(check-sat)\n", p.first)
}
