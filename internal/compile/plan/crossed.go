package plan

import (
	"github.com/cspc-lang/cspc/internal/graph"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/ground/blocks"
	"github.com/cspc-lang/cspc/internal/solver/engine"
)

// crossed reports whether many blocks are each crossed by many links that all reach many of them, as a rota's people are by its days.
// That holds a large grid, so there is no hurry to estimate. A count has nothing better to turn to.
func crossed(q *query) bool {
	const many = 12
	if q.question != engine.Solving {
		return false
	}
	split := blocks.Marked(q.problem)
	if split == nil || len(split.Blocks) < many || split.Largest() < many {
		return false
	}
	var scopes [][]ground.VarID
	for _, i := range split.LinkingConstraints {
		scopes = append(scopes, q.problem.Constraints[i].Scope)
	}
	for _, i := range split.LinkingTerms {
		scopes = append(scopes, q.problem.Objective.Terms[i].Scope)
	}
	firsts, reached := map[ground.VarID]bool{}, graph.NewMarks(len(split.Blocks)+1)
	for _, scope := range scopes {
		count := 0
		reached.Reset()
		for _, v := range scope {
			if reached.Add(split.BlockOf[v] + 1) {
				count++
			}
		}
		if count >= many {
			firsts[scope[0]] = true
		}
	}
	return len(firsts) >= many
}
