package encode

import (
	"math"
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/relation"
	"github.com/cspc-lang/cspc/internal/solver/search/core"
	"github.com/cspc-lang/cspc/internal/solver/search/prop"
)

// notes are what the encoder has met that a linear program can say. They are kept only if one is wanted.
type notes struct {
	objective form // at most its bound plus Cost
	sums      []guardedForm
	nogoods   [][]core.Literal
	circuits  []*prop.Circuit
	envelopes []envelope
	truths    map[core.Var]core.Literal // the variable is 1 where the literal holds, and else 0
	lookups   map[core.Var]lookup
}

type guardedForm struct {
	form
	guard core.Literal
}

// A lookup is a number for each label of a variable.
type lookup struct {
	index   core.Var
	numbers []int64
}

// An envelope is the range of a variable for each label of another.
type envelope struct {
	result, index   core.Var
	least, greatest []int64
}

func newNotes() *notes {
	return &notes{truths: map[core.Var]core.Literal{}, lookups: map[core.Var]lookup{}}
}

// Forbid adds the clause that the literals do not all hold.
func (x *encoder) Forbid(literals ...core.Literal) {
	x.noteNogood(literals...)
	x.Solver.Forbid(literals...)
}

func (x *encoder) noteNogood(literals ...core.Literal) {
	if x.notes != nil {
		x.notes.nogoods = append(x.notes.nogoods, slices.Clone(literals))
	}
}

func (x *encoder) noteObjective(f form) {
	if x.notes != nil {
		x.notes.objective = f
	}
}

// unnoted keeps what post adds out of the linear program.
func (x *encoder) unnoted(post func()) {
	kept := x.notes
	x.notes = nil
	post()
	x.notes = kept
}

// noteChoice notes that result is the item that the index picks.
func (x *encoder) noteChoice(index *prop.Enum, items []core.Var, result core.Var) {
	if x.notes == nil {
		return
	}
	e := envelope{result: result, index: index.Var}
	for label, item := range items {
		e.least, e.greatest = append(e.least, x.Min(item.Plus())), append(e.greatest, x.Max(item.Plus()))
		if x.isBoolean(item) {
			x.noteNogood(index.Is(label), x.AtLeast(result.Plus(), 1), x.AtMost(item.Plus(), 0))
		}
	}
	x.noteEnvelope(e)
}

// noteFunction notes that result has the number that is listed for the labels of the scope, the last of which changes fastest.
func (x *encoder) noteFunction(scope []ground.VarID, domains []*relation.Values, numbers []int64, result core.Var) {
	if x.notes == nil {
		return
	}
	stride := len(numbers)
	for i, v := range scope {
		size := domains[i].Len()
		stride /= size
		e := envelope{result, Var(v), slices.Repeat([]int64{math.MaxInt64}, size), slices.Repeat([]int64{math.MinInt64}, size)}
		for at, n := range numbers {
			label := at / stride % size
			e.least[label], e.greatest[label] = min(e.least[label], n), max(e.greatest[label], n)
		}
		x.Work += int64(len(numbers))
		x.noteEnvelope(e)
	}
}

func (x *encoder) noteEnvelope(e envelope) {
	if slices.Equal(e.least, e.greatest) {
		x.notes.lookups[e.result] = lookup{e.index, e.least}
	} else if slices.Min(e.least) < slices.Max(e.least) || slices.Min(e.greatest) < slices.Max(e.greatest) {
		x.notes.envelopes = append(x.notes.envelopes, e)
	}
}

// noteLinks notes the relations that a few nogoods can say, as where one choice rules out some of another's.
func (x *encoder) noteLinks() {
	nogoods := map[*prop.Relation][][2]uint64{}
	for _, l := range x.links {
		pairs, known := nogoods[l.Relation]
		if !known {
			pairs = conflictingSets(l.Relation)
			nogoods[l.Relation] = pairs
			x.Work += int64(len(l.Relation.Rows) + len(l.Relation.Reverse.Rows))
		}
		for _, pair := range pairs {
			x.noteNogood(l.Guard, l.X.In(pair[0]), l.Y.In(pair[1]))
		}
	}
}

// conflictingSets returns pairs of sets of labels that cover all that a relation forbids, or none if that takes many.
func conflictingSets(r *prop.Relation) (pairs [][2]uint64) {
	const most = 4
	all := ^uint64(0) >> (core.SmallSize - len(r.Reverse.Rows))
	for _, supports := range r.Rows {
		forbidden := all &^ supports
		if forbidden == 0 || slices.ContainsFunc(pairs, func(pair [2]uint64) bool { return pair[1] == forbidden }) {
			continue
		}
		if len(pairs) == most {
			return nil
		}
		var forbidding uint64
		for label, others := range r.Rows {
			if others&forbidden == 0 {
				forbidding |= 1 << label
			}
		}
		pairs = append(pairs, [2]uint64{forbidding, forbidden})
	}
	return pairs
}
