package minizinc

import "github.com/cspc-lang/cspc/internal/ground"

func (w *writer) testedGlobal(e *ground.Expr) phrase {
	if e.Op == ground.OpAllDifferent {
		w.includes["alldifferent.mzn"] = true
		return call("alldifferent", w.array(e.Args, false))
	}
	return w.truth(w.decomposed(e))
}
