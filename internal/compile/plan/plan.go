// Package plan answers questions about a whole problem. It simplifies the problem, splits it into
// parts that share no variable, lets the promising methods compete for each, and combines the answers.
//
// Competing methods and parallel parts take turns of counted work, so the answer never
// depends on timing. Every solution is verified against the problem as it was given.
package plan

import (
	"errors"
	"fmt"
	"math/big"
	"runtime"
	"time"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/solver/temporal"
)

// defaultMemory is what tables and caches may take unless Options say otherwise.
const defaultMemory = 2 << 30

// NoInstance is the instance of a constraint that the model does not state. An overflow in one is shown at the objective.
const NoInstance = -1

// Options steer a plan. The zero value leaves everything to the planner.
type Options struct {
	Method    engine.Method
	Memory    int64 // bytes
	GroupSize int   // the j of the bounded method
	Workers   int   // threads, which change the time and never the answer; 0 means one for each core

	// These are for Solve.
	Seed    uint64                         // other than 0, asks for another of the equally good answers
	Start   []engine.Hint                  // values to begin from, which may be too few or break constraints
	Bounded func(rank int, bound *big.Rat) // is told of each better Plan.Bound

	Counted func(atLeast *big.Int) // is told now and then of a better lower bound while Count works
}

// WithDefaults fills in what is left at zero.
func (o Options) WithDefaults() Options {
	if o.Method == "" {
		o.Method = engine.Auto
	}
	if o.Memory <= 0 {
		o.Memory = defaultMemory
	}
	if o.GroupSize <= 0 {
		o.GroupSize = 2
	}
	if o.Workers <= 0 {
		o.Workers = runtime.GOMAXPROCS(0)
	}
	return o
}

// A Plan is an engine.Engine for any problem. Like every engine, it answers one question.
type Plan struct {
	problem *ground.Problem
	options Options

	*split
	simplifying time.Duration
	bounds      []*big.Rat // by rank
}

// New returns a plan that has done no work yet.
func New(p *ground.Problem, options Options) *Plan {
	return &Plan{problem: p, options: options.WithDefaults(), split: &split{}}
}

// ErrInfinite is the answer of Count where there is no end to the solutions.
var ErrInfinite = temporal.ErrInfinite

// A Refusal is a method's reason for not solving a part of a problem.
type Refusal struct {
	Method engine.Method
	Var    ground.VarID // the first of that part
	Err    error
}

func (r *Refusal) Error() string {
	var memory *engine.MemoryError
	if errors.As(r.Err, &memory) {
		return fmt.Sprintf("the %s method cannot be used: %v", r.Method, r.Err)
	}
	return fmt.Sprintf("the %s method does not apply: %v", r.Method, r.Err)
}

func (r *Refusal) Unwrap() error { return r.Err }

func (p *Plan) verify(solution ground.Solution) error {
	if err := p.problem.Verify(solution); err != nil {
		return Withheld(err)
	}
	return nil
}

// Withheld is the error for a solution that failed Problem.Verify.
func Withheld(err error) error {
	return fmt.Errorf("a fault in cspc: a solution failed its check, so it is withheld: %w", err)
}
