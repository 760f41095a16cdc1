package main

import (
	"math/big"
	"testing"
	"time"

	"github.com/cspc-lang/cspc/internal/check/load/loadtest"
	"github.com/cspc-lang/cspc/internal/solver/engine"
)

func TestTheSubsolversAgreeOnEachFamily(t *testing.T) {
	got, err := options{seeds: uint64(len(families)), limit: 50 * time.Millisecond}.sweep(t.Context())
	if err != nil || got != (tally{models: len(families)}) {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestFalseClaimsAreRefuted(t *testing.T) {
	p := &loadtest.Model(t, "var x[1..2] in 1..3 var b in bool constraint x[1] < x[2] and b minimize x[2]").Problem
	said := func(output string) claim { return claim{Result: readAnswer(output)} }
	right := said("x = [1, 2];\nb = true;\n% objective = 2\n----------\n==========\n")
	if err := right.refute(p, &right); err != nil || !right.settles(p) {
		t.Errorf("%v is refused: %v", right, err)
	}
	for _, wrong := range []claim{
		said("=====UNSATISFIABLE=====\n"),
		said("x = [1, 3];\nb = true;\n----------\n==========\n"),
		said("x = [1, 1];\nb = true;\n----------\n"),
		{Result: engine.Result{Status: engine.Unknown, Bound: big.NewRat(3, 1)}},
	} {
		if wrong.refute(p, bestSolution(p, []claim{wrong, right})) == nil {
			t.Errorf("%v passes", wrong)
		}
	}
}
