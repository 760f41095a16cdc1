package resolve

import (
	"context"
	"slices"

	"github.com/cspc-lang/cspc/lang/ast"
)

// Extend resolves a tree of constraints as if they stood at the end of the file. It leaves n as it is, so it is safe for concurrent use.
// The result knows n's names too, and its Diagnostics are only those of the constraints.
func (n *Names) Extend(ctx context.Context, tree *ast.File) *Names {
	r := *n.atEnd
	r.ctx, r.file, r.locals, r.hidden, r.unknown, r.visit = ctx, tree, map[string]*Symbol{}, nil, nil, r.node
	r.names = &Names{Symbols: slices.Clip(n.Symbols), ofName: map[*ast.Name]*Symbol{}, ofString: map[*ast.String]*Symbol{}, earlier: n}
	r.statements(tree.Statements)
	r.stmt = nil
	r.explainUnknown()
	return r.names
}
