package report

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/output/render"
	"github.com/cspc-lang/cspc/lang/diag"
)

// A load is the total need of a cumulative's tasks over time.
type load struct {
	Peak     int64
	Capacity *int64
	steps    []loadStep
}

type loadStep struct {
	from  float64
	total int64
}

// resourceCharts returns a chart for each statement that applies no_overlap or cumulative, with a row for each application.
// It counts the applications that have too many bars to be drawn with the others.
func (d *Document) resourceCharts() (charts []*gantt, undrawn int) {
	if d.solution == nil {
		return nil, 0
	}
	c := resourceCharter{model: d.model, values: d.solution.Ints, byPlace: map[diag.Span]*gantt{}, seen: map[*ground.Expr]bool{}}
	for _, constraint := range d.model.Constraints {
		instance := d.model.Instances[constraint.Instance]
		c.visit(constraint.Expr, nil, instance.Statement.Node.Span(), instance)
	}
	for _, goal := range d.model.Goals {
		for _, term := range goal.Terms {
			c.visit(term.Expr, nil, goal.Span, ground.Instance{Statement: &ground.Statement{}})
		}
	}
	return c.charts, c.undrawn
}

type resourceCharter struct {
	model   *ground.Model
	values  []int64
	charts  []*gantt
	byPlace map[diag.Span]*gantt
	seen    map[*ground.Expr]bool
	bars    int
	undrawn int
}

func (c *resourceCharter) visit(e, capacity *ground.Expr, place diag.Span, instance ground.Instance) {
	const tooLargeToWalkTwice = 32
	if e.ConstantList() || c.seen[e] {
		return
	}
	if e.Op == ground.OpNoOverlap || e.Op == ground.OpCumulative {
		c.seen[e] = true
		c.chart(e, capacity, place, instance)
		return
	}
	if e.Size > tooLargeToWalkTwice {
		c.seen[e] = true
	}
	var builder ground.Builder
	if resource, limit, isLimit := builder.AsLimit(e); isLimit {
		c.visit(resource, limit, place, instance)
	}
	for _, arg := range e.Args {
		c.visit(arg, nil, place, instance)
	}
}

func (c *resourceCharter) chart(e, capacity *ground.Expr, place diag.Span, instance ground.Instance) {
	var bars []bar
	for i, task := range e.Tasks() {
		start, length, need := task.Start.Eval(c.values), task.Length.Eval(c.values), task.Need.Eval(c.values)
		if !task.Present.Holds(c.values) || length <= 0 || need == 0 {
			continue
		}
		b := c.barOf(task, i)
		b.start, b.end, b.need = float64(start), float64(start+length), need
		b.Tip += fmt.Sprintf(": %d to %d", start, start+length)
		if e.Op == ground.OpCumulative {
			b.Tip += fmt.Sprint(", needs ", need)
		}
		bars = append(bars, b)
	}
	if len(bars) == 0 {
		return
	}
	if c.bars+len(bars) > mostBars {
		c.undrawn++
		return
	}
	c.bars += len(bars)
	g := c.byPlace[place]
	if g == nil {
		g = &gantt{Title: instance.Statement.Label, At: c.model.At(place), Unit: ground.NumberCell}
		if g.Title == "" {
			g.Title = e.Op.Global().Traits().Name + ", " + unlabelled(c.model, g.At)
		}
		c.byPlace[place], c.charts = g, append(c.charts, g)
	}
	row := g.addRow(instance.Where(), bars)
	if e.Op == ground.OpCumulative {
		row.Load = loadOf(bars)
		if capacity != nil {
			row.Load.Capacity = new(capacity.Eval(c.values))
		}
	}
}

// barOf names a task after the variable that says when it starts, and colours it by that variable's first index.
func (c *resourceCharter) barOf(task ground.Task, position int) bar {
	scope := task.Start.AppendScope(nil)
	if len(scope) == 0 {
		return bar{Tip: fmt.Sprint("task ", position+1), Colour: colour(len(palette))}
	}
	v := scope[0]
	d := c.model.DeclarationOf(v)
	if len(d.Axes) == 0 {
		return bar{Text: d.Name, Tip: d.Name, Colour: colourOf(int64(v) + 1)}
	}
	indices := render.Indices(d.Axes, int(v-d.First))
	labels := make([]string, len(indices))
	for i, index := range indices {
		labels[i] = d.Axes[i].Cell(index).String()
	}
	return bar{Text: strings.Join(labels, ","), Tip: d.VarName(v), Colour: colourOf(int64(indices[0]) + 1)}
}

func loadOf(bars []bar) *load {
	changes := map[float64]int64{}
	for _, b := range bars {
		changes[b.start] += b.need
		changes[b.end] -= b.need
	}
	l, total := &load{}, int64(0)
	for _, at := range slices.Sorted(maps.Keys(changes)) {
		total += changes[at]
		l.Peak, l.steps = max(l.Peak, total), append(l.steps, loadStep{at, total})
	}
	return l
}
