// Package relation turns constraints into explicit relations over labels, the positions of values in their domains:
// bit matrices for two variables, lists of tuples for more.
//
// A relation is made once for each shape: constraints that differ only in the names of their variables,
// and whose variables have equal domains, share it.
package relation

import (
	"encoding/binary"
	"math"
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/util/slab"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// A Tabulator makes and shares relations. It belongs to one goroutine; what it returns may be read by many.
// Its errors are the meter's, or an engine.MemoryError from its ledger.
type Tabulator struct {
	ledger   *Ledger
	domains  map[string]*Values
	matrices map[string]*Matrix
	tuples   map[string]*Tuples
	numbers  map[string][]int64
	speller  Speller

	recent      []recentMatrix
	smallTables int
	latest      *Values
	key         []byte
	values      []int64
	matrixSlab  slab.Of[Matrix]
	wordSlab    slab.Of[uint64]
}

// NewTabulator returns a tabulator that charges its relations to the ledger.
func NewTabulator(ledger *Ledger) *Tabulator {
	return &Tabulator{
		ledger:   ledger,
		domains:  map[string]*Values{},
		matrices: map[string]*Matrix{},
		tuples:   map[string]*Tuples{},
		numbers:  map[string][]int64{},
	}
}

// maxLabels is the size of the largest domain that can be numbered.
const maxLabels = math.MaxInt32 - 64

// Values numbers a finite domain. Equal domains get the same pointer.
// The other methods take only Values that came from the same tabulator.
func (t *Tabulator) Values(d ground.Domain) (*Values, error) {
	if t.latest != nil && slices.Equal(t.latest.Domain, d) {
		return t.latest, nil
	}
	t.key = appendDomain(t.key[:0], d)
	v := t.domains[string(t.key)]
	if v == nil {
		size := float64(d.Size())
		if size > maxLabels {
			// Labels would have to be wider, and a method keeps at least a word for each.
			return nil, &engine.MemoryError{Needed: max(8*size, t.ledger.Limit()+1), Allowed: int64(t.ledger.Limit())}
		}
		if len(d) > 1 {
			if err := t.ledger.Take(size * (8 + 4*maxSpread)); err != nil {
				return nil, err
			}
		}
		v = newValues(d, len(t.domains))
		t.domains[string(t.key)] = v
	}
	t.latest = v
	return v, nil
}

// shape spells e with each variable as its place in the scope. The result is valid until the next call.
func (t *Tabulator) shape(e *ground.Expr, scope []ground.VarID, domains []*Values) []byte {
	t.key = binary.AppendUvarint(t.key[:0], uint64(len(domains)))
	for _, d := range domains {
		t.key = binary.AppendUvarint(t.key, uint64(d.id))
	}
	t.key = t.speller.Append(t.key, e, func(v ground.VarID) ground.VarID { return ground.VarID(slices.Index(scope, v)) })
	return t.key
}

// scratch returns room for the values of the scope's variables, by variable.
func (t *Tabulator) scratch(scope []ground.VarID) []int64 {
	for _, v := range scope {
		if int(v) >= len(t.values) {
			t.values = make([]int64, 2*int(v)+1)
		}
	}
	return t.values
}

// EvalWork returns what it costs to evaluate e once.
func EvalWork(e *ground.Expr) int64 { return 1 + int64(e.Size)/2 }

// lookupWork returns what EvalWork leaves out: a table with wildcards is searched once for each of its patterns.
func lookupWork(e *ground.Expr) (units int64) {
	if e.Op == ground.OpInTable && e.Table.HasAny() {
		for range e.Table.Patterns() {
			units++
		}
	}
	if !e.ConstantList() {
		for _, arg := range e.Args {
			units += lookupWork(arg)
		}
	}
	return units
}

// Each visits every way to label the scope, in lexicographic order, with the value of e there.
// It returns early if visit returns false or the meter stops.
func (t *Tabulator) Each(m *work.Meter, e *ground.Expr, scope []ground.VarID, domains []*Values, visit func(labels []int32, result int64) bool) {
	if Space(domains) == 0 {
		return
	}
	values, labels, cost := t.scratch(scope), make([]int32, len(scope)), EvalWork(e)+lookupWork(e)
	for i, v := range scope {
		values[v] = domains[i].At(0)
	}
	for m.Spend(cost) && visit(labels, e.Eval(values)) {
		i := len(scope) - 1
		for ; i >= 0 && int(labels[i]) == domains[i].size-1; i-- {
			labels[i], values[scope[i]] = 0, domains[i].At(0)
		}
		if i < 0 {
			return
		}
		labels[i]++
		values[scope[i]] = domains[i].At(labels[i])
	}
}

// Numbers returns the value of e for every way to label the scope, in lexicographic order. The list is shared.
func (t *Tabulator) Numbers(m *work.Meter, e *ground.Expr, scope []ground.VarID, domains []*Values) ([]int64, error) {
	key := t.shape(e, scope, domains)
	m.Spend(int64(len(key)))
	if numbers, known := t.numbers[string(key)]; known {
		return numbers, m.Err()
	}
	if err := t.ledger.Take(8 * Space(domains)); err != nil {
		return nil, err
	}
	numbers := make([]int64, 0, int(Space(domains)))
	t.Each(m, e, scope, domains, func(_ []int32, result int64) bool {
		numbers = append(numbers, result)
		return true
	})
	if m.Err() != nil {
		return nil, m.Err()
	}
	t.numbers[string(key)] = numbers
	return numbers, nil
}
