package unroll

import (
	"context"
	"math/big"
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/lang/ast"
)

// WithUnits unrolls a faultless model again, and notes what the ground form forgets about its comparisons.
// The model has the same variables and instances as o's own.
func (o *Output) WithUnits(ctx context.Context) (*ground.Model, *ground.Units, error) {
	o.retained.lock.Lock()
	defer o.retained.lock.Unlock()
	input := o.retained.unroller.Input
	input.units = &ground.Units{}
	again, err := File(ctx, input)
	if err != nil {
		return nil, nil, err
	}
	return again.Model, input.units, nil
}

// noteNumbers records a test of numbers, if units are wanted.
func (u *unroller) noteNumbers(test *ground.Expr, operand value) *ground.Expr {
	if u.units != nil && operand.numeric() && operand.kind != kindTruth {
		u.units.Note(test, int(operand.places))
	}
	return test
}

// noteConstantMiss records how far the latest instance is from holding, where it is a false comparison of constant numbers.
func (u *unroller) noteConstantMiss(condition ast.Expr) {
	chain, is := condition.(*ast.Chain)
	if !is || len(chain.Ops) != 1 || !slices.Contains([]ast.Op{ast.Eq, ast.Lt, ast.Le, ast.Gt, ast.Ge}, chain.Ops[0]) {
		return
	}
	var sides [2]*big.Rat
	var places uint8
	for i := range sides {
		v := u.eval(chain.Operands[i])
		if !v.known || !v.numeric() || v.guard != nil || u.term(v).Op != ground.OpConst {
			return
		}
		sides[i], places = big.NewRat(u.term(v).Val, pow10(v.places)), max(places, v.places)
	}
	miss := sides[0].Abs(sides[0].Sub(sides[0], sides[1]))
	if chain.Ops[0] == ast.Lt || chain.Ops[0] == ast.Gt {
		miss.Add(miss, big.NewRat(1, pow10(places)))
	}
	u.units.NoteConstant(int32(len(u.model.Instances)-1), miss, int(places))
}
