package include

import (
	"context"

	"github.com/cspc-lang/cspc/internal/file/fileset"
	"github.com/cspc-lang/cspc/lang/ast"
	"github.com/cspc-lang/cspc/lang/diag"
	"github.com/cspc-lang/cspc/lang/grammar"
)

// Append parses one more file of a model, whose set may be nil. It returns a new set, and a tree with its spans in that.
func Append(ctx context.Context, own *diag.File, set *fileset.Set, file *diag.File) (*fileset.Set, *ast.File, []diag.Diagnostic) {
	if set == nil {
		set = fileset.New(own)
	}
	set = set.Clone()
	tree, problems := grammar.Parse(ctx, file)
	shift(tree, set.Add(file, diag.Span{}))
	return set, tree, problems
}
