package explain

import (
	"fmt"
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/output/render"
	"github.com/cspc-lang/cspc/internal/util/wording"
)

// MarshalJSON returns the value of the "conflict" key. Unlike the text, it leaves nothing out.
func (c *Conflict) MarshalJSON() ([]byte, error) {
	text := fmt.Appendf(nil, `{"minimal":%t,"constraints":[`, c.Minimal)
	for _, entry := range c.Entries {
		text = render.AppendEntry(append(render.Comma(text), '{'), c.Model, c.Model.Instances[entry])
		text = append(text, `,"variables":[`...)
		for _, v := range c.variables(entry) {
			text = append(render.Comma(text), c.nameJSON(v)...)
		}
		text = append(text, "]}"...)
	}
	text = append(text, `],"domains":{`...)
	for _, v := range c.background() {
		text = fmt.Appendf(render.Comma(text), "%s:%s", c.nameJSON(v), wording.Quote(c.domainText(v)))
	}
	text = append(text, '}')
	if c.details != nil {
		text = c.appendDetailsJSON(text)
	}
	if c.cycle != nil {
		text = c.appendCycleJSON(text)
	}
	return append(text, '}'), nil
}

func (c *Conflict) appendCycleJSON(text []byte) []byte {
	text = append(text, `,"cycle":[`...)
	for _, s := range c.cycle {
		constraint := "null"
		if at, found := slices.BinarySearch(c.Entries, s.entry); found {
			constraint = fmt.Sprint(at)
		}
		text = fmt.Appendf(render.Comma(text), `{"from":%s,"to":%s,"max":%s,"max_open":%t,"constraint":%s}`,
			c.nameJSON(s.from), c.nameJSON(s.to), wording.NumberJSON(s.atMost.Value), s.atMost.Open, constraint)
	}
	return append(text, ']')
}

func (c *Conflict) nameJSON(v ground.VarID) string {
	if v == ground.Origin {
		return "null"
	}
	return wording.Quote(c.Model.VarName(v))
}

func (c *Conflict) appendDetailsJSON(text []byte) []byte {
	text = append(text, `,"details":[`...)
	for _, d := range c.details {
		at, _ := slices.BinarySearch(c.Entries, d.entry)
		text = fmt.Appendf(render.Comma(text), `{"constraint":%d,"kind":%q,"items":[`, at, d.kind)
		for _, name := range d.names {
			text = append(render.Comma(text), wording.Quote(name)...)
		}
		text = append(text, ']')
		if d.moments != nil {
			text = fmt.Appendf(text, `,"from":%d,"to":%d`, d.moments.Lo, d.moments.Hi)
		}
		text = fmt.Appendf(text, `,"message":%s}`, wording.Quote(d.sentence))
	}
	return append(text, ']')
}
