package ground

// Circuit returns the test that following next from any node visits them all and comes back.
// The nodes are numbered from first, and next[i] is the successor of node first + i.
func (b *Builder) Circuit(first int64, next ...*Expr) *Expr {
	return b.global(Expr{Op: OpCircuit, Val: first}, next)
}

// Subcircuit is Circuit among the nodes that are not their own successors, of which there may be none.
func (b *Builder) Subcircuit(first int64, next ...*Expr) *Expr {
	return b.global(Expr{Op: OpSubcircuit, Val: first}, next)
}

// IsCircuit reports whether e is a circuit or a subcircuit.
func (e *Expr) IsCircuit() bool { return e.Op == OpCircuit || e.Op == OpSubcircuit }

// Successors returns the first node's number and each node's successor, of an OpCircuit or an OpSubcircuit.
// A successor that is no node makes either false.
func (e *Expr) Successors() (first int64, next []*Expr) { return e.Val, e.Args }

// tourLength returns how many steps lead from a node, counted from 0, back to it; 0 if they never do.
func (e *Expr) tourLength(from int, values []int64) int {
	at := uint64(from)
	for steps := 1; steps <= len(e.Args); steps++ {
		next := e.Args[at].Eval(values)
		at = uint64(next) - uint64(e.Val)
		switch {
		case next < e.Val || at >= uint64(len(e.Args)):
			return 0
		case at == uint64(from):
			return steps
		}
	}
	return 0
}

// permutation returns the tests that every node is the successor of exactly one.
func (d *Decomposer) permutation(e *Expr) []*Expr {
	nodes := Between(e.Val, e.Val+int64(len(e.Args))-1)
	tests := []*Expr{d.AllDifferent(e.Args...)}
	for _, next := range e.Args {
		tests = append(tests, d.InSet(next, nodes))
	}
	return tests
}

// walk returns the nodes that are 1, 2, ... steps on from a node, short of a whole tour.
func (d *Decomposer) walk(e, from *Expr) []*Expr {
	next := d.List(e.Args...)
	var reached []*Expr
	for at := from; len(reached) < len(e.Args)-1 && d.afford(len(e.Args)); {
		at = d.define(d.Element(at, e.Val, next))
		reached = append(reached, at)
	}
	return reached
}

type circuit struct{ predicate }

func (circuit) Traits() Traits { return Traits{Name: "circuit", Noun: "circuit"} }

func (circuit) value(e *Expr, values []int64) int64 {
	return truth(e.tourLength(0, values) == len(e.Args))
}

func (circuit) parts(e *Expr) float64 { return 3 * pairsAmong(len(e.Args)) }

// decompose says that next is a permutation, in which the first node's cycle does not close early.
func (circuit) decompose(d *Decomposer, e *Expr) *Expr {
	tests, first := d.permutation(e), d.Const(e.Val)
	for _, at := range d.walk(e, first) {
		tests = append(tests, d.Binary(OpNe, at, first))
	}
	return d.And(tests...)
}

type subcircuit struct{ predicate }

func (subcircuit) Traits() Traits { return Traits{Name: "subcircuit", Noun: "subcircuit"} }

func (subcircuit) value(e *Expr, values []int64) int64 {
	visited, some := 0, 0
	for i, next := range e.Args {
		if next.Eval(values) != e.Val+int64(i) {
			visited, some = visited+1, i
		}
	}
	return truth(visited == 0 || e.tourLength(some, values) == visited)
}

func (subcircuit) parts(e *Expr) float64 { return 3 * pairsAmong(len(e.Args)) }

// decompose says that next is a permutation, in which the last visited node's cycle does not close early.
func (subcircuit) decompose(d *Decomposer, e *Expr) *Expr {
	visited, candidates := make([]*Expr, len(e.Args)), make([]*Expr, len(e.Args))
	for i, next := range e.Args {
		visited[i] = d.Binary(OpNe, next, d.Const(e.Val+int64(i)))
		candidates[i] = d.Scale(int64(i), visited[i])
	}
	length := d.define(d.Sum(0, visited...))
	root := d.define(d.Sum(e.Val, d.Extreme(OpMax, candidates...)))
	tests := d.permutation(e)
	for i, at := range d.walk(e, root) {
		tests = append(tests, d.Or(d.Binary(OpNe, at, root), d.Binary(OpLe, length, d.Const(int64(i+1)))))
	}
	return d.And(tests...)
}
