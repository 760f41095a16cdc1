package explain

import (
	"strings"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/util/wording"
	"github.com/cspc-lang/cspc/lang/diag"
)

// An Outline is what Write prints, in parts, for a face that lays a conflict out itself.
type Outline struct {
	Headline   string
	Statements []OutlinedStatement
	// Reason heads Detail, which is lines in columns: the chain of distances, or else the domains.
	Reason, Detail string
	Remarks        []string // on why a global constraint cannot hold
	Minimal        bool
}

// An OutlinedStatement is a statement's part in a conflict.
type OutlinedStatement struct {
	At      diag.Location
	Entries []OutlinedEntry // the first few, if it is in a loop
	More    int             // entries
}

// An OutlinedEntry is one binding of a statement's loops.
type OutlinedEntry struct {
	Where, Variables string
	Rows             []ground.SheetRow
}

// Outline returns the conflict in parts.
func (c *Conflict) Outline() Outline {
	o := Outline{Minimal: c.Minimal}
	var detail strings.Builder
	p := &page{Conflict: c, w: &detail, file: c.Model.Source}
	p.fitGutter(c.Model.Source)
	if len(c.Entries) == 0 {
		v := c.background()[0]
		o.Headline = "The domain of " + c.Model.VarName(v) + " is empty:"
		o.Statements = []OutlinedStatement{{At: c.Model.At(c.Model.DeclarationOf(v).DomainSpan)}}
		return o
	}
	o.Headline = c.headline()
	for _, s := range c.shares() {
		o.Statements = append(o.Statements, p.outline(s.Statement, s.entries))
	}
	if ch := c.chain(); ch != nil {
		p.writeChain(ch)
	} else {
		p.domains()
	}
	for _, d := range c.details {
		o.Remarks = append(o.Remarks, p.sentenceOn(d))
	}
	o.Reason, o.Detail, _ = strings.Cut(strings.TrimSpace(detail.String()), "\n")
	o.Detail = strings.TrimLeft(o.Detail, "\n")
	return o
}

func (p *page) outline(statement *ground.Statement, entries []int32) OutlinedStatement {
	const mostOfOne = 12
	o := OutlinedStatement{At: p.Model.At(statement.Node.Span()), More: max(0, len(entries)-mostOfOne)}
	for _, entry := range entries[:len(entries)-o.More] {
		if where := p.Model.Instances[entry].Where(); where != "" {
			o.Entries = append(o.Entries, OutlinedEntry{wording.Clip(where, longestLine), nameAll(p.Model, p.variables(entry)), p.Model.RowsOf(entry)})
		}
	}
	return o
}
