package report

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/util/wording"
	"github.com/cspc-lang/cspc/lang/diag"
)

// A Topic says what a list is of.
type Topic struct {
	title  string
	amount string // what an entry's amount is called; empty if entries have none
	total  string // the words before a sum of amounts
}

// The topics of lists.
var (
	GivenUp           = Topic{"Given up", "miss", "missing by"}
	BrokenConstraints = Topic{"Broken constraints", "miss", "missing by"}
	brokenPreferences = Topic{"Broken preferences", "cost", "costing"}
	inConflict        = Topic{title: "Constraints in conflict"}
)

// An Entry is a statement at one binding of its loops, with an amount if its topic has one.
type Entry struct {
	Instance ground.Instance
	Amount   *big.Rat
}

// A List is entries summed up by label.
type List struct {
	topic  Topic
	count  int
	total  *big.Rat
	groups []*group // the greatest total first
}

// A group is the entries with one label, or those of one statement that has none.
type group struct {
	label   string
	total   *big.Rat
	entries []placedEntry
}

type placedEntry struct {
	Entry
	at diag.Location
}

// Summarise groups entries by their labels.
func Summarise(model *ground.Model, topic Topic, entries []Entry) List {
	list := List{topic: topic, count: len(entries), total: new(big.Rat)}
	byLabel := map[string]*group{}
	for _, entry := range entries {
		statement := entry.Instance.Statement
		label, at := statement.Label, model.At(statement.Node.Span())
		if label == "" {
			label = unlabelled(model, at)
		}
		g := byLabel[label]
		if g == nil {
			g = &group{label: label, total: new(big.Rat)}
			byLabel[label], list.groups = g, append(list.groups, g)
		}
		if entry.Amount == nil {
			entry.Amount = new(big.Rat)
		}
		g.entries = append(g.entries, placedEntry{entry, at})
		g.total.Add(g.total, entry.Amount)
		list.total.Add(list.total, entry.Amount)
	}
	slices.SortStableFunc(list.groups, func(a, b *group) int { return b.total.Cmp(a.total) })
	return list
}

// Conflict lists the instances of a model that cannot all hold.
func Conflict(model *ground.Model, instances []int32) List {
	entries := make([]Entry, len(instances))
	for i, instance := range instances {
		entries[i].Instance = model.Instances[instance]
	}
	return Summarise(model, inConflict, entries)
}

func unlabelled(model *ground.Model, at diag.Location) string {
	line := at.File.Position(at.Span.Start).Line
	if at.File != model.Source {
		return fmt.Sprintf("%s:%d", at.File.Name, line)
	}
	return fmt.Sprint("line ", line)
}

// greatest returns at most so many of the group's entries, those with the greatest amounts, in their order.
func (g *group) greatest(limit int) []placedEntry {
	order := make([]int, len(g.entries))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return g.entries[b].Amount.Cmp(g.entries[a].Amount) })
	order = order[:min(limit, len(order))]
	slices.Sort(order)
	entries := make([]placedEntry, len(order))
	for i, at := range order {
		entries[i] = g.entries[at]
	}
	return entries
}

// where tells an entry from the others of its group: by its bindings or, outside loops, by its text.
func (e placedEntry) where() string {
	if where := e.Instance.Where(); where != "" {
		return where
	}
	return excerpt(e.at)
}

// tally sums up the whole list, as in "6, costing 18 in all".
func (l List) tally() string {
	if l.count == 1 {
		return "one" + l.topic.sum(l.count, l.total)
	}
	return wording.Thousands(l.count) + l.topic.sum(l.count, l.total)
}

// tally sums up one label, as in "once, missing by 4".
func (g *group) tally(topic Topic) string {
	if len(g.entries) == 1 {
		return "once" + topic.sum(1, g.total)
	}
	return wording.Count(len(g.entries), "time") + topic.sum(len(g.entries), g.total)
}

func (t Topic) sum(entries int, total *big.Rat) string {
	if t.amount == "" {
		return ""
	}
	text := ", " + t.total + " " + wording.Number(total)
	if entries > 1 {
		text += " in all"
	}
	return text
}
