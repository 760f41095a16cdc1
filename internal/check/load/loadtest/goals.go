package loadtest

import "fmt"

// goals writes perhaps some preferences, and up to two objectives.
func (g *generator) goals() {
	var penalties *phrase
	if g.oneIn(5) {
		total := g.preference(2)
		g.line("%s", total.text)
		penalties = &phrase{pick(g, "penalties()", "penalties(wish)"), atom, total.eval}
		if g.oneIn(3) {
			limit := binary(*penalties, "<=", g.literal())
			g.line("constraint %s", limit.text)
			g.constraints = append(g.constraints, limit)
		}
	}
	for range pick(g, 0, 0, 0, 0, 1, 1, 2) {
		objective := goal{g.integer(2), g.oneIn(2)}
		if penalties != nil && g.oneIn(2) {
			objective.phrase, penalties = binary(objective.phrase, "+", *penalties), nil
		}
		g.line("%s %s", map[bool]string{false: "minimize", true: "maximize"}[objective.maximize], objective.text)
		g.objectives = append(g.objectives, objective)
	}
	if penalties != nil {
		g.objectives = append(g.objectives, goal{phrase: *penalties})
	}
}

// preference returns a preference, or a loop around one, as what it costs.
func (g *generator) preference(depth int) phrase {
	if depth > 0 && g.oneIn(2) {
		head, body, s := g.repeatWhere(pick(g, g.constantCondition, g.varyingCondition), func() phrase { return g.preference(depth - 1) })
		total := aggregate("sum", s)
		total.text = fmt.Sprintf("for %s {\n%s\n}", head, body.text)
		return total
	}
	holds, penalty := g.truth(g.random.IntN(3)), g.integer(0)
	// The penalties that the unroller rewrites, those that are nearly them, and those that may be undefined.
	a, b := g.integer(0), g.integer(0)
	switch miss := binary(a, "-", b); g.random.IntN(5) {
	case 0, 1:
		holds, penalty = binary(a, g.comparator(), b), binary(g.literal(), "*", miss)
	case 2:
		holds = binary(a, pick(g, "==", "==", "!=", "<"), b)
		penalty = strict("abs("+miss.text+")", atom, func(n []int64) result { return result{n: max(n[0], -n[0])} }, miss)
	case 3:
		penalty = g.integer(2)
	}
	text := "prefer wish: " + holds.text + " penalty " + penalty.text
	if g.oneIn(3) {
		text, penalty = "prefer wish: "+holds.text, number(1)
	}
	return phrase{text, atom, func(w *world) result {
		cost := ifThenElse(holds, number(0), penalty).eval(w)
		if cost.undefined {
			return result{n: 1}
		}
		return cost
	}}
}
