package insight

import (
	"math/big"
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/temporal"
	"github.com/cspc-lang/cspc/internal/util/wording"
)

// variables are consecutive variables of one declaration: all of them, a row or a single one.
type variables struct {
	*Analysis
	*ground.Declaration
	from, to ground.VarID // to is exclusive
}

func (s variables) count() int { return int(s.to - s.from) }

// among returns those of an ascending list that belong.
func (s variables) among(vars []ground.VarID) []ground.VarID {
	from, _ := slices.BinarySearch(vars, s.from)
	to, _ := slices.BinarySearch(vars, s.to)
	return vars[from:to]
}

// timePoints returns those that have windows. These are exact if their components have only distance constraints.
func (s variables) timePoints() (points []ground.VarID, exact bool) {
	exact = true
	for v := s.from; v < s.to && s.timed != nil; v++ {
		if s.timed[v] {
			points, exact = append(points, v), exact && s.report.Components[s.report.ComponentOf(v)].Temporal
		}
	}
	return points, exact
}

// windowsNarrow reports whether any of the windows says more than the declaration.
func (s variables) windowsNarrow(points []ground.VarID) bool {
	differs := func(end temporal.End, declared int64) bool {
		return end.Value != nil && end.Value.Cmp(new(big.Rat).SetInt64(declared)) != 0
	}
	return slices.ContainsFunc(points, func(v ground.VarID) bool {
		declared := s.model.Declared[v].Domain
		return len(declared) > 0 && (differs(s.windows[v].Min, declared.Min()) || differs(s.windows[v].Max, declared.Max()))
	})
}

// areFixed reports whether each of the windows is a single value.
func (s variables) areFixed(points []ground.VarID) bool {
	return !slices.ContainsFunc(points, func(v ground.VarID) bool {
		slack := s.windows[v].Slack()
		return slack == nil || slack.Sign() != 0
	})
}

// hull returns the least window that holds those of the points.
func (s variables) hull(points []ground.VarID) temporal.Window {
	outer := func(a, b temporal.End, sign int) temporal.End {
		if a.Value == nil || b.Value == nil {
			return temporal.End{}
		}
		if order := sign * b.Value.Cmp(a.Value); order > 0 || order == 0 && a.Open {
			return b
		}
		return a
	}
	hull := s.windows[points[0]]
	for _, v := range points[1:] {
		hull = temporal.Window{Min: outer(hull.Min, s.windows[v].Min, -1), Max: outer(hull.Max, s.windows[v].Max, 1)}
	}
	return hull
}

func (s variables) eachWindow(points []ground.VarID, limit int, format func(string) string) []string {
	return listed(points, limit, func(v ground.VarID) string { return format(s.VarName(v) + " in " + windowText(s.windows[v])) })
}

// listed spells the first few variables, and then says how many more there are.
func listed(vars []ground.VarID, limit int, spelling func(ground.VarID) string) []string {
	var texts []string
	for i, v := range vars {
		if i == limit && len(vars) > limit+1 {
			return append(texts, "and "+wording.Thousands(len(vars)-limit)+" more")
		}
		texts = append(texts, spelling(v))
	}
	return texts
}

// windowText spells a window as a range or, if an end is excluded, as in "(0, 2.5]".
func windowText(w temporal.Window) string {
	from, to := "-inf", "inf"
	if w.Min.Value != nil {
		from = wording.Number(w.Min.Value)
	}
	if w.Max.Value != nil {
		to = wording.Number(w.Max.Value)
	}
	if !w.Min.Open && !w.Max.Open {
		return from + ".." + to
	}
	left, right := "[", "]"
	if w.Min.Open || w.Min.Value == nil {
		left = "("
	}
	if w.Max.Open || w.Max.Value == nil {
		right = ")"
	}
	return left + from + ", " + to + right
}
