package minizinc

import (
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// A step is a variable that a decomposition defines.
type step struct {
	name   string
	bounds ground.Interval
}

// helperOf returns the step that v stands for; nil for a variable of the model.
func (w *writer) helperOf(v ground.VarID) *step {
	if at := int(v) - len(w.model.Vars); at >= 0 {
		return &w.steps[at]
	}
	return nil
}

func (w *writer) isDeclared(e *ground.Expr) bool {
	return e.Op == ground.OpVar && w.helperOf(e.Var()) == nil
}

func (w *writer) hull(v ground.VarID) ground.Interval {
	if helper := w.helperOf(v); helper != nil {
		return helper.bounds
	}
	return w.model.Hull(v)
}

// addStep returns a variable for something that is declared already.
func (w *writer) addStep(s step, kind ground.Kind) *ground.Expr {
	w.steps = append(w.steps, s)
	return &ground.Expr{Op: ground.OpVar, Bool: kind == ground.Bool, Size: 1, Val: int64(len(w.model.Vars) + len(w.steps) - 1)}
}

// decomposed returns the decomposition of a global, and declares its steps.
func (w *writer) decomposed(e *ground.Expr) *ground.Expr {
	d := ground.Decomposer{Builder: new(ground.Builder), Meter: work.New(w.ctx, work.Unlimited), Bounds: w.hull}
	d.Define = func(value *ground.Expr) *ground.Expr {
		kind, declared, spell := ground.Int, "var int", w.number
		if value.Bool {
			kind, declared, spell = ground.Bool, "var bool", w.truth
		}
		return w.addStep(step{w.declareData("step", declared, spell(value).text), w.rangeOf(value)}, kind)
	}
	return d.Decompose(e)
}
