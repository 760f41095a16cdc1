package encode

import (
	"encoding/binary"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/search/core"
)

// A meaning is what the solver has for all expressions that are spelt alike.
type meaning struct {
	id      int
	number  core.Var     // 0 until there is one
	literal core.Literal // of a truth value; core.True until there is one
	posted  [2]bool      // whether the literal's failing, and its holding, impose that on the expression
}

type memo struct {
	byNode   map[*ground.Expr]*meaning
	byShape  map[string]*meaning
	tableIDs map[*ground.Table]int
	key      []byte
}

// meaningOf finds e's meaning, at a cost in proportion to the parts of it that are new.
func (m *memo) meaningOf(e *ground.Expr) *meaning {
	if known := m.byNode[e]; known != nil {
		return known
	}
	if m.byNode == nil {
		m.byNode, m.byShape, m.tableIDs = map[*ground.Expr]*meaning{}, map[string]*meaning{}, map[*ground.Table]int{}
	}
	args := make([]int64, 0, 8)
	for _, arg := range e.Args {
		switch arg.Op {
		case ground.OpConst:
			args = append(args, 0, arg.Val)
		case ground.OpVar:
			args = append(args, 1, arg.Val)
		default:
			args = append(args, 2, int64(m.meaningOf(arg).id))
		}
	}
	if symmetric := e.Op == ground.OpEq || e.Op == ground.OpMul; symmetric && args[0] == args[2] && args[1] > args[3] {
		args[1], args[3] = args[3], args[1]
	}
	m.key = binary.AppendVarint(append(m.key[:0], byte(e.Op)), e.Val)
	m.key = binary.AppendUvarint(m.key, uint64(len(e.Args)))
	if e.Set != nil && !e.ConstantList() {
		for _, in := range *e.Set {
			args = append(args, in.Lo, in.Hi)
		}
	}
	if e.Table != nil {
		if m.tableIDs[e.Table] == 0 {
			m.tableIDs[e.Table] = len(m.tableIDs) + 1
		}
		args = append(args, int64(m.tableIDs[e.Table]))
	}
	for _, n := range args {
		m.key = binary.AppendVarint(m.key, n)
	}
	found := m.byShape[string(m.key)]
	if found == nil {
		found = &meaning{id: len(m.byShape)}
		m.byShape[string(m.key)] = found
	}
	if e.Depth > 1 || len(e.Args) > 2 {
		m.byNode[e] = found
	}
	return found
}
