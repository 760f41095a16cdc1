package explain

import (
	"errors"
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/search"
	"github.com/cspc-lang/cspc/internal/util/work"
)

type status uint8

const (
	unfinished  status = iota // more work may tell
	undecidable               // an integer has no bounds, and no solution is near
	satisfiable
	contradictory
)

var errUndecided = errors.New("the model has an integer without bounds, so it cannot be decided")

// A verdict is what is known of a set of entries.
type verdict struct {
	status   status
	solution []int64 // if satisfiable, and every domain is finite
	core     []int32 // if contradictory, those of the entries that are enough for that
}

// A decider decides sets of a problem's entries, by two ways that take turns. The oracle keeps what it
// learns and gives small cores; solving afresh can use the set's structure, and needs no finite domains.
type decider struct {
	parts   entryExtractor
	entries []int32 // all of the problem's
	always  []int32 // those that every set will have
	finite  bool

	oracle      *search.Oracle
	afreshLeads bool // it gave the last verdict
}

func newDecider(p *ground.Problem, needed map[int32]bool) *decider {
	d := &decider{parts: newEntryExtractor(p), entries: entriesOf(p), finite: p.Finite()}
	for _, entry := range d.entries {
		if needed[entry] {
			d.always = append(d.always, entry)
		}
	}
	return d
}

// decide judges ascending entries, and gives up after about so much work.
func (d *decider) decide(m *work.Meter, entries []int32, budget int64) (found verdict, err error) {
	if !d.finite {
		m.Within(budget, func(m *work.Meter) { found, err = d.afresh(m, entries) })
		return found, failure(m, err)
	}
	ways := [2]func(*work.Meter, []int32) (verdict, error){d.askOracle, d.afresh}
	var tasks [2]*work.Task
	var results [2]verdict
	var errs [2]error
	for i, way := range ways {
		tasks[i] = work.NewTask(m.Context(), func(m *work.Meter) { results[i], errs[i] = way(m, entries) })
		defer tasks[i].Stop()
	}
	leader := 0
	if d.afreshLeads {
		leader = 1
	}
	// The leader starts well ahead, so that easy questions cost one solve.
	const slice, headStart = work.Millisecond / 2, 40
	for turn, start := 0, m.Used(); m.Used()-start < budget && m.Err() == nil; turn++ {
		i := leader
		if turn >= headStart && turn%3 == 0 {
			i = 1 - leader
		}
		done := tasks[i].AdvanceUnder(m, slice)
		if done && (errs[i] == nil || errs[1-i] != nil) {
			d.afreshLeads = i == 1
			return results[i], errs[i]
		}
		if done {
			leader = 1 - i
		}
	}
	return verdict{}, m.Err()
}

// failure returns err, unless it only says that a budget within m's was spent.
func failure(m *work.Meter, err error) error {
	if errors.Is(err, work.ErrExhausted) {
		return m.Err()
	}
	return err
}

// group numbers an entry for the oracle.
func (d *decider) group(entry int32) int32 {
	if _, always := slices.BinarySearch(d.always, entry); always {
		return -1
	}
	at, _ := slices.BinarySearch(d.entries, entry)
	return int32(at)
}

func (d *decider) askOracle(m *work.Meter, entries []int32) (verdict, error) {
	if d.oracle == nil {
		p := d.parts.whole
		groupOf := make([]int32, len(p.Constraints))
		for i := range groupOf {
			groupOf[i] = d.group(p.Constraints[i].Instance)
		}
		oracle, err := search.NewOracle(m, p, groupOf)
		if err != nil {
			return verdict{}, err
		}
		d.oracle = oracle
	}
	var groups []int32
	for _, entry := range entries {
		if group := d.group(entry); group >= 0 {
			groups = append(groups, group)
		}
	}
	m.Spend(4 * int64(len(entries)))
	solution, groups, err := d.oracle.Solve(m, groups)
	if err != nil {
		return verdict{}, err
	}
	if solution != nil {
		return verdict{status: satisfiable, solution: slices.Clone(solution)}, nil
	}
	core := slices.Clone(d.always)
	for _, group := range groups {
		core = append(core, d.entries[group])
	}
	return verdict{status: contradictory, core: sortedSet(core)}, nil
}
