package eliminate

import (
	"math/big"
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/solver/relation"
	"github.com/cspc-lang/cspc/internal/solver/structural/network"
	"github.com/cspc-lang/cspc/internal/solver/structural/tally"
	"github.com/cspc-lang/cspc/internal/util/slab"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// A JoinTree is a problem's clusters with their relations tabulated and sorted, ready for any number of passes
// up and down. If the problem has an objective, only its best solutions count. It is safe for concurrent use.
type JoinTree struct {
	declared int
	template *elimination // nil if there is plainly no solution
}

// NewJoinTree orders and tabulates a problem. The error is the meter's, or an engine.MemoryError.
func NewJoinTree(m *work.Meter, source *network.Source, memory int64) (*JoinTree, error) {
	shape, err := source.Shape(m, engine.Solving, memory)
	if err != nil {
		return nil, err
	}
	begin, err := Method(clusterGrouping, Separators)(m, shape, engine.Counting)
	if err != nil {
		return nil, err
	}
	r, err := shape.NewRun(m, engine.Counting, engine.Options{Memory: memory, Stats: &engine.Stats{}})
	if err != nil || r.Impossible {
		return &JoinTree{}, err
	}
	e := begin(r).(*elimination)
	e.twoWay = true
	for i := 0; i < len(r.Tables) && r.Err() == nil; i++ {
		e.trieOf(int32(i))
	}
	return &JoinTree{shape.Declared, e}, r.Err()
}

// A Restriction leaves a variable only some of its values.
type Restriction struct {
	Var     ground.VarID
	Allowed ground.Domain
}

// Messages are the outcome of one pass up a JoinTree, from which passes down it start. They belong to one goroutine.
type Messages struct {
	join
	declared int
	counted  bool
}

// Ascend passes up the tree, and if asked counts as it goes. It returns nil if there is no solution.
func (t *JoinTree) Ascend(m *work.Meter, restrictions []Restriction, counting bool) (*Messages, error) {
	if t.template == nil {
		return nil, nil
	}
	e := t.template.fork(m)
	r := e.run
	for _, restriction := range restrictions {
		labels := slices.Clone(r.Domains[restriction.Var])
		for label := range labels.All() {
			if !restriction.Allowed.Contains(r.Values[restriction.Var].At(label)) {
				labels.Remove(label)
			}
		}
		r.Domains[restriction.Var] = labels
	}
	task := decide
	if r.Weighted {
		task = minimise
	} else if counting {
		task = count
	}
	if !e.ascend(task) {
		return nil, r.Err()
	}
	e.task = scan
	messages := &Messages{join: join{elimination: e}, declared: t.declared, counted: counting}
	if r.Weighted && counting {
		messages.countBest()
	}
	return messages, r.Err()
}

// fork returns an elimination that shares with e only what no pass changes.
func (e *elimination) fork(m *work.Meter) *elimination {
	fork := *e
	fork.run = e.run.Fork(m)
	fork.messages, fork.depthOf = make([]message, len(e.blocks)), slices.Clone(e.depthOf)
	fork.builder, fork.sorter, fork.words = trieBuilder{}, sorter{run: fork.run}, slab.Of[uint64]{}
	return &fork
}

// scan joins a block again, and visits each labelling that is part of a best extension of a wanted row of its message.
func (j *join) scan(block int, wanted func(row int32) bool, visit func(row int32) bool) {
	j.result, j.least, j.wanted, j.visit = &j.messages[block], network.Infinite, wanted, visit
	j.assemble(&j.blocks[block])
	if j.run.Err() == nil {
		j.join()
	}
}

// beginRow reports whether a scan should extend the current labelling of the separator.
func (j *join) beginRow() bool {
	row := j.cursors[j.resultCursor]
	if j.run.Weighted {
		j.least = j.result.costs[row] + 1
	}
	return j.wanted(row)
}

// scanned is complete for a scan.
func (j *join) scanned(cost uint64) bool {
	row := j.cursors[j.resultCursor]
	if !j.wanted(row) || j.run.Weighted && cost != j.result.costs[row] {
		return true
	}
	return j.visit(row) && j.run.Spend(2+j.multiplier.Work())
}

func everyRow(int32) bool { return true }

// rowsOf returns the number of rows in a block's message.
func (e *elimination) rowsOf(block int32) int32 {
	if length := len(e.blocks[block].Separator); length > 0 {
		return e.messages[block].rows.rows(length)
	}
	return 1
}

// childCounts returns the counts of the children's rows at the current labelling. They are valid until the next call.
func (j *join) childCounts() []tally.Count {
	j.factors = j.factors[:0]
	for _, in := range j.inputs {
		j.factors = append(j.factors, in.counts.At(j.cursors[in.cursor]))
	}
	return j.factors
}

// countBest gives each row, which has its least cost, the number of extensions that cost so little.
func (s *Messages) countBest() {
	for i := range slices.Backward(s.blocks) {
		sums := make([]tally.Count, s.rowsOf(int32(i)))
		s.scan(i, everyRow, func(row int32) bool {
			sums[row] = sums[row].Plus(s.multiplier.Product(s.childCounts()))
			return true
		})
		for _, sum := range sums {
			s.messages[i].counts.Append(sum)
		}
		if !s.run.Take(s.messages[i].counts.Bytes()) || !s.run.Spend(int64(len(sums))) {
			return
		}
	}
}

// Count returns the number of solutions. The pass up must have counted.
func (s *Messages) Count() *big.Int { return new(tally.Multiplier).Product(s.rootCounts()).Int() }

// domainOf returns the values that some labels of a variable stand for.
func domainOf(values *relation.Values, labels relation.Bits) ground.Domain {
	if labels.Count() == values.Len() {
		return values.Domain
	}
	var domain ground.Domain
	for label := range labels.All() {
		if value := values.At(label); len(domain) > 0 && domain[len(domain)-1].Hi == value-1 {
			domain[len(domain)-1].Hi = value
		} else {
			domain = append(domain, ground.Interval{Lo: value, Hi: value})
		}
	}
	return domain
}
