package strategy

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/solver/search/core"
	"github.com/cspc-lang/cspc/internal/solver/search/encode"
)

// An Incumbent is a solution, with the values that the encoding's own variables had in it.
type Incumbent struct {
	Assignment []int64
	Cost       int64
	vars       int
}

// NewIncumbent records the solution that e stands at.
func NewIncumbent(e *encode.Encoding, optimise bool) *Incumbent {
	found := &Incumbent{Assignment: make([]int64, e.Vars()), vars: len(e.Problem.Vars)}
	for v := range found.Assignment {
		found.Assignment[v] = e.Value(core.Var(v))
	}
	e.Work += int64(e.Vars())
	if optimise {
		found.Cost = e.CostOf(found.Solution().Ints)
	}
	return found
}

// Beats reports whether i is a solution, and a better one than other if that is one.
func (i *Incumbent) Beats(other *Incumbent) bool {
	return i != nil && (other == nil || i.Cost < other.Cost)
}

// Solution returns the values of the problem's variables.
func (i *Incumbent) Solution() ground.Solution {
	return ground.Solution{Ints: i.Assignment[1:][:i.vars]}
}

// Exchange is what one worker tells the other.
type Exchange struct {
	Best     *Incumbent
	literals []core.Literal // nogoods, each after a cell with its length and glue
}

// MoveTo hands the nogoods on.
func (m *Exchange) MoveTo(to *Exchange) {
	const mostLiterals = 1 << 18
	if len(to.literals) < mostLiterals {
		to.literals = append(to.literals, m.literals...)
	}
	m.literals = m.literals[:0]
}

func (m *Exchange) add(nogood []core.Literal, glue int) {
	m.literals = append(append(m.literals, core.Literal{Val: int64(glue), Slot: core.Slot(len(nogood))}), nogood...)
}

// A Worker solves a problem to the end, swapping short nogoods and solutions with another.
// Its mail may be handled only while its meter has it paused.
type Worker struct {
	*Searcher
	In, Out  *Exchange
	styles   []Style
	nearby   *neighbourhoods // nil if it does not search those
	turns    int64
	optimise bool
	best     *Incumbent
	stride   uint64 // how far below the best cost to aim next
}

// NewWorker returns a worker that takes the styles by turns. One that has several also searches near the best solution.
func NewWorker(e *encode.Encoding, stats *engine.Stats, styles []Style, optimise bool, in, out *Exchange) *Worker {
	w := &Worker{Searcher: NewSearcher(e, stats, styles[0]), styles: styles, In: in, Out: out, optimise: optimise}
	if optimise && len(styles) > 1 {
		w.nearby = newNeighbourhoods(e)
	}
	w.Learnt = func(l *core.LearnedClause) {
		const mostGlue, longest = 3, 30
		if l.Glue <= mostGlue && len(l.Nogood) <= longest {
			out.add(l.Nogood, l.Glue)
		}
	}
	return w
}

// shortSearch is the conflicts allowed for a guess.
const shortSearch = 40

// Run reports true once the best solution in the mail is proved best, or there is proved to be none.
func (w *Worker) Run() (finished bool) {
	for {
		w.readMail()
		w.takeTurns()
		var answer Answer
		if w.best != nil && w.nearby != nil && w.nearby.credit > 0 {
			answer = w.searchNearby()
		} else {
			answer = w.searchBelow()
		}
		if answer == Found {
			w.Out.Best = NewIncumbent(w.Encoding, w.optimise)
			if !w.optimise {
				return true
			}
			w.improve(w.Out.Best)
		}
		if answer == Stopped || w.Refuted() {
			return w.Refuted()
		}
	}
}

// searchBelow looks for any better solution, or, while those come easily, for a much better one.
func (w *Worker) searchBelow() Answer {
	var aim []core.Literal
	conflicts, before := int64(1), w.Stats.Backtracks
	if w.stride > 1 && w.Min(w.Cost) < w.Max(w.Cost) {
		w.stride = min(w.stride, uint64(w.Max(w.Cost)-w.Min(w.Cost))/2+1)
		aim, conflicts = []core.Literal{w.AtMost(w.Cost, w.Max(w.Cost)-int64(w.stride-1))}, shortSearch
	}
	answer := w.Search(aim, conflicts)
	conflicts = w.Stats.Backtracks - before
	switch {
	case answer == Paused:
		w.stride /= 4
	case answer == Impossible && !w.Refuted():
		w.Rewind(0)
		w.Require(aim[0].Not())
		w.Out.add(aim, 1)
		w.stride /= 2
	case answer == Found && conflicts < shortSearch:
		w.stride = min(max(2*w.stride, 1), 1<<62)
	}
	if w.nearby != nil && w.best != nil {
		w.nearby.credit += 1 + conflicts/4
	}
	return answer
}

func (w *Worker) searchNearby() Answer {
	before := w.Stats.Backtracks
	answer := w.Search(w.nearby.pick(w.Encoding, w.best), shortSearch)
	w.nearby.review(answer, w.Stats.Backtracks-before)
	return answer
}

// takeTurns changes the style after a number of conflicts that grows each time.
func (w *Worker) takeTurns() {
	const firstTurn = 500
	if next := w.turns + 1; len(w.styles) > 1 && w.Stats.Backtracks > firstTurn*next*next {
		w.turns = next
		w.Adopt(w.styles[next%int64(len(w.styles))])
	}
}

func (w *Worker) improve(found *Incumbent) {
	w.Rewind(0)
	if w.best = found; w.optimise {
		w.Require(w.AtMost(w.Cost, found.Cost-1))
		w.Guide(found.Assignment)
	}
}

func (w *Worker) readMail() {
	w.Rewind(0)
	if found := w.In.Best; found.Beats(w.best) {
		w.improve(found)
	}
	for rest := w.In.literals; len(rest) > 0; rest = rest[1+rest[0].Slot:] {
		w.Import(slices.Clip(rest[1:][:rest[0].Slot]), int(rest[0].Val))
	}
	w.In.literals = w.In.literals[:0]
}
