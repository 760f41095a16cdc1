package minizinc

import (
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/lang/diag"
)

// largestInGecode is the bound of the integers of Gecode, which comes with MiniZinc.
const largestInGecode = 1<<31 - 2

// noteSize warns, once, if numbers lie beyond what many of MiniZinc's solvers can hold.
func (w *writer) noteSize(in ground.Interval) {
	if w.warnings == nil && max(finiteMagnitude(in.Lo), finiteMagnitude(in.Hi)) > largestInGecode {
		w.warnings = append(w.warnings, diag.Diagnostic{
			Location: w.model.At(w.place), Severity: diag.Warning, Code: codeLargeNumbers,
			Message: "the numbers here may not fit 32 bits, which MiniZinc allows but Gecode does not",
			Help:    "choose a solver with 64-bit integers, such as CP-SAT",
		})
	}
}

// finiteMagnitude is 0 for an infinite end.
func finiteMagnitude(v int64) int64 {
	if v == ground.NegInf || v == ground.PosInf {
		return 0
	}
	return max(v, -v)
}

// noteUnbounded warns if the unbounded variables may be pushed past 32 bits, though each number written fits.
// They stand only in distance constraints, so no value need be larger than a path of those, which enters each variable once.
func (w *writer) noteUnbounded() {
	if w.model.Finite() || w.warnings != nil {
		return
	}
	longest := make([]int64, len(w.model.Vars)) // by variable: of the distances and bounds that it has
	for v := range longest {
		hull := w.model.Hull(ground.VarID(v))
		longest[v] = max(finiteMagnitude(hull.Lo), finiteMagnitude(hull.Hi))
	}
	var distances []ground.Distance
	for _, c := range w.model.Constraints {
		distances, _ = ground.AppendDistances(distances[:0], c.Expr)
		for _, d := range distances {
			for _, end := range []ground.VarID{d.From, d.To} {
				if end != ground.Origin {
					longest[end] = max(longest[end], min(finiteMagnitude(d.IntegerBound()), largestInGecode+1))
				}
			}
		}
	}
	for _, component := range w.model.Components() {
		var start, path int64 // a path need not pass a bounded variable, but may start at one
		for _, v := range component.Vars {
			if hull := w.model.Hull(v); w.model.Vars[v].Domain.Finite() {
				start = max(start, finiteMagnitude(hull.Lo), finiteMagnitude(hull.Hi))
			} else {
				path, w.place = path+longest[v], w.model.DeclarationOf(v).Span
			}
		}
		w.noteSize(ground.Interval{Hi: start + path})
	}
}
