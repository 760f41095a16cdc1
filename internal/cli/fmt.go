package cli

import (
	"context"
	"fmt"

	"github.com/aymanbagabas/go-udiff"

	"github.com/cspc-lang/cspc/internal/file/text"
	"github.com/cspc-lang/cspc/internal/file/walk"
	"github.com/cspc-lang/cspc/internal/formats/flatzinc"
	"github.com/cspc-lang/cspc/internal/formats/xcsp3"
	"github.com/cspc-lang/cspc/internal/syntax/format"
	"github.com/cspc-lang/cspc/internal/util/limits"
	"github.com/cspc-lang/cspc/internal/util/work"
	"github.com/cspc-lang/cspc/lang/diag"
	"github.com/cspc-lang/cspc/lang/grammar"
)

type fmtCommand struct {
	pathsArgument
	Check bool `help:"Change nothing; name the files that would change."`
	Diff  bool `help:"Change nothing; show how files would change."`
	limitFlags
}

func (*fmtCommand) Help() string {
	return `There is one style, with no options. Standard input is formatted to standard output.

Exit code: 0 if done; 1 if a file would change under --check or --diff, or cannot be parsed; 2 for an error.`
}

// A formatting is what there is to say of one file.
type formatting struct {
	output []byte
	faults []diag.Diagnostic
}

func (c *fmtCommand) Run(ctx context.Context, con *console) error {
	ctx, cancel := c.withTimeout(ctx)
	defer cancel()
	worst := &worstExit{con: con}
	eachModel(ctx, walk.Files, c.Paths, worst, func(path string) (formatting, error) { return c.format(ctx, con, path) }, func(f formatting) {
		con.out.Write(f.output)
		con.complain(f.faults)
		worst.noteLimits(f.faults)
	})
	return worst.code
}

func (c *fmtCommand) format(ctx context.Context, con *console, path string) (f formatting, err error) {
	saved, err := work.UnlessStopped(ctx, func() (text.Saved, error) {
		if path == stdinPath {
			return text.Load(stdinName, con.in, limits.Scale(c.SizeLimit))
		}
		return text.Open(path, limits.Scale(c.SizeLimit))
	})
	if err != nil {
		return f, err
	}
	file := saved.File
	if flatzinc.Is(file) {
		return f, fmt.Errorf("%s is FlatZinc, and only .csp models can be formatted", file.Name)
	}
	if xcsp3.Is(file) {
		return f, fmt.Errorf("%s is XML, and only .csp models can be formatted; see `cspc convert --to csp`", file.Name)
	}
	tree, faults := grammar.Parse(ctx, file)
	if ctx.Err() != nil {
		return f, ctx.Err()
	}
	if diag.HasErrors(faults) {
		return formatting{faults: faults}, exitNegative
	}
	formatted, err := work.UnlessStopped(ctx, func() (string, error) { return format.Tree(tree), nil })
	switch {
	case err != nil:
		return f, err
	case path == stdinPath && !c.Check && !c.Diff:
		f.output, err = saved.Encoding.Encode(formatted)
		return f, err
	case formatted == file.Text:
		return f, nil
	case c.Diff:
		return formatting{output: []byte(udiff.Unified(file.Name+".orig", file.Name, file.Text, formatted))}, exitNegative
	case c.Check:
		return formatting{output: []byte(file.Name + "\n")}, exitNegative
	}
	return f, saved.Replace(formatted)
}
