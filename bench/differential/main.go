// Command differential solves seeded random models of medium size with cspc and with CP-SAT, and compares what they claim.
//
//	MZN_SOLVER_PATH=DIR go run ./bench/differential [-from N] [-seeds N] [-peer cp-sat] [-print]
//
// Each model goes to the planner, to every subsolver alone, and through the MiniZinc export to the peer. Nobody is
// believed: the evaluator checks every solution, and an optimum, a bound or "unsat" is wrong if a checked solution beats it.
// The exit code is 1 if cspc is wrong.
package main

import (
	"context"
	"flag"
	"fmt"
	"os"
	"time"

	"github.com/cspc-lang/cspc/internal/check/load"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/lang/diag"
)

type options struct {
	from, seeds uint64
	peer        string
	limit       time.Duration
}

func main() {
	var o options
	flag.Uint64Var(&o.from, "from", 0, "the first seed")
	flag.Uint64Var(&o.seeds, "seeds", 300, "how many models to try")
	flag.StringVar(&o.peer, "peer", "cp-sat", "a MiniZinc solver, or nothing to compare only cspc's own solvers")
	flag.DurationVar(&o.limit, "limit", 2*time.Second, "for the peer, and in counted work for the planner; a subsolver alone gets a fiftieth")
	show := flag.Bool("print", false, "only print the model of the first seed")
	flag.Parse()
	if *show {
		fmt.Print(generate(o.from))
		return
	}
	t, err := o.sweep(context.Background())
	fmt.Printf("%d models: both proved the same on %d, cspc was wrong on %d and the peer on %d\n", t.models, t.agreed, t.wrong, t.peerWrong)
	if err != nil {
		fmt.Fprintln(os.Stderr, "differential:", err)
	}
	if err != nil || t.wrong > 0 {
		os.Exit(1)
	}
}

type tally struct{ models, agreed, wrong, peerWrong int }

func (o options) sweep(ctx context.Context) (t tally, err error) {
	for seed := o.from; seed < o.from+o.seeds; seed++ {
		model, err := modelOf(ctx, seed)
		if err != nil {
			return t, fmt.Errorf("seed %d: %w", seed, err)
		}
		own := o.ownClaims(ctx, &model.Problem)
		peer, err := o.peerClaim(ctx, model)
		if err != nil {
			return t, fmt.Errorf("seed %d: %w", seed, err)
		}
		t.add(seed, &model.Problem, own, peer)
	}
	return t, nil
}

// add judges the claims on one model. The first of cspc's own is the planner's.
func (t *tally) add(seed uint64, p *ground.Problem, own []claim, peer claim) {
	best := bestSolution(p, append(own, peer))
	isWrong := func(c claim) bool {
		err := c.refute(p, best)
		if err != nil {
			fmt.Printf("seed %d: %s: %v\n", seed, c.by, err)
		}
		return err != nil
	}
	wrong := false
	for _, c := range own {
		wrong = isWrong(c) || wrong
	}
	switch peerWrong := isWrong(peer); {
	case wrong:
		t.wrong++
	case peerWrong:
		t.peerWrong++
	case own[0].settles(p) && peer.settles(p):
		t.agreed++
	case peer.settles(p):
		fmt.Printf("seed %d: only the peer finished\n", seed)
	}
	t.models++
}

func modelOf(ctx context.Context, seed uint64) (*ground.Model, error) {
	loaded, err := load.Source(ctx, &diag.File{Name: "random.csp", Text: generate(seed)}, load.Options{})
	if err != nil {
		return nil, err
	}
	if loaded.Model == nil {
		return nil, loaded.Faults()[0]
	}
	return loaded.Model, nil
}
