package unroll

import (
	"fmt"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/util/limits"
	"github.com/cspc-lang/cspc/internal/util/wording"
	"github.com/cspc-lang/cspc/lang/ast"
	"github.com/cspc-lang/cspc/lang/diag"
)

// Memory costs about a step for each six bytes, which keeps the default budget well within 4 GiB.
const (
	stepsPerCell     = 2
	stepsPerValue    = 10
	stepsPerNode     = 12
	stepsPerInstance = 16
	stepsPerArray    = 32
)

// stepsAllowedPerConstraint is what each constraint adds to the budget, so that plain ones can reach their own limit.
const stepsAllowedPerConstraint = 32

// pollSteps is how many steps pass between looks at the context.
const pollSteps = 1 << 14

type budget struct {
	steps    int64
	nextPoll int64
	nesting  int  // of the evaluator's recursion
	halted   bool // the steps are spent or the context is done, so no more statements are tried
}

// spend charges steps, and abandons the statement if there are none left.
func (u *unroller) spend(steps int64) {
	u.steps += steps
	if u.steps >= u.nextPoll {
		u.poll()
	}
}

// refund gives steps back, without putting off the next look at the context.
func (u *unroller) refund(steps int64) { u.steps, u.nextPoll = u.steps-steps, u.nextPoll-steps }

func (u *unroller) poll() {
	if u.ctx.Err() != nil {
		u.halted = true
		panic(abandoned{})
	}
	if u.steps > u.Scale.Steps() {
		u.halted = true
		u.refuseSteps()
	}
	u.nextPoll = min(u.steps+pollSteps, u.Scale.Steps()+1)
}

// foresee refuses at once work that is sure to pass the limit.
func (u *unroller) foresee(steps int64) {
	if steps > u.Scale.Steps()-u.steps {
		u.refuseSteps()
	}
}

func (u *unroller) refuseSteps() {
	u.refuse(u.head(), "unrolling this takes more than the limit of %s steps", u.Scale.Steps())
}

// head returns the place of the current statement; of a loop, without its body.
func (u *unroller) head() ast.Node {
	if loop, ok := u.stmt.(*ast.For); ok && len(loop.Generators) > 0 {
		return ast.At{Start: loop.Start, End: max(loop.Start, loop.Generators[len(loop.Generators)-1].End)}
	}
	if u.stmt == nil {
		return ast.At{}
	}
	return u.stmt
}

// refuse reports that a limit is passed, and abandons the statement.
func (u *unroller) refuse(at ast.Node, format string, limit int64) {
	u.abandon(diag.Diagnostic{
		Location: u.at(at), Code: limits.CodeSize, Message: fmt.Sprintf(format, wording.Thousands(limit)), Help: limits.Help,
	})
}

func (u *unroller) refuseDepth() {
	u.abandon(diag.Diagnostic{
		Location: u.at(u.head()), Code: limits.CodeDepth,
		Message: fmt.Sprintf("with its defs and params expanded, this is nested more than %s deep", wording.Thousands(limits.Depth)),
	})
}

func (u *unroller) abandon(problem diag.Diagnostic) {
	u.calls, u.muted = nil, false
	u.report(problem)
	panic(abandoned{})
}

// made charges for a new node, and refuses an expression that later passes could not walk.
func (u *unroller) made(e *ground.Expr) *ground.Expr {
	if e.Args == nil && e.Op == ground.OpVar {
		return e
	}
	u.spend(stepsPerNode + int64(len(e.Args))*stepsPerCell)
	if e.Depth > limits.Depth {
		u.refuseDepth()
	}
	if int64(e.Size) > u.Scale.Terms() && !e.Splittable() {
		u.refuse(u.head(), "written out, an expression here has more than the limit of %s terms", u.Scale.Terms())
	}
	return e
}

// room refuses a list, set or table of too many cells.
func (u *unroller) room(cells int64, at ast.Node) {
	if cells > u.Scale.Cells() {
		u.refuse(at, "this has more than the limit of %s items", u.Scale.Cells())
	}
}
