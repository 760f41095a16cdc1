package explain

import (
	"fmt"
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/util/wording"
)

// MarshalJSON returns the value of the "conflict" key. Unlike the text, it leaves nothing out.
func (c *Conflict) MarshalJSON() ([]byte, error) {
	model := c.Model
	places := map[*ground.Statement]string{}
	text := fmt.Appendf(nil, `{"minimal":%t,"constraints":[`, c.Minimal)
	for _, entry := range c.Entries {
		instance := model.Instances[entry]
		statement := instance.Statement
		if places[statement] == "" {
			places[statement] = c.placeJSON(statement)
		}
		text = append(append(next(text), places[statement]...), `,"bindings":{`...)
		for i, name := range statement.LoopNames {
			if hidden := slices.Contains(statement.LoopNames[i+1:], name); !hidden {
				text = fmt.Appendf(next(text), "%s:%s", wording.Quote(name), instance.Bindings[i].JSON())
			}
		}
		text = append(text, `},"variables":[`...)
		for _, v := range c.variables(entry) {
			text = append(next(text), c.nameJSON(v)...)
		}
		text = append(text, "]}"...)
	}
	text = append(text, `],"domains":{`...)
	for _, v := range c.background() {
		text = fmt.Appendf(next(text), "%s:%s", c.nameJSON(v), wording.Quote(c.domainText(v)))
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

func (c *Conflict) placeJSON(statement *ground.Statement) string {
	label, place := "null", c.Model.At(statement.Node.Span())
	at := place.File.Position(place.Span.Start)
	if statement.Label != "" {
		label = wording.Quote(statement.Label)
	}
	return fmt.Sprintf(`{"label":%s,"file":%s,"line":%d,"column":%d`, label, wording.Quote(place.File.Name), at.Line, at.Column)
}

func (c *Conflict) appendCycleJSON(text []byte) []byte {
	text = append(text, `,"cycle":[`...)
	for _, s := range c.cycle {
		constraint := "null"
		if at, found := slices.BinarySearch(c.Entries, s.entry); found {
			constraint = fmt.Sprint(at)
		}
		text = fmt.Appendf(next(text), `{"from":%s,"to":%s,"max":%s,"max_open":%t,"constraint":%s}`,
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

// next adds a comma, unless the list or object has only just begun.
func next(text []byte) []byte {
	if last := text[len(text)-1]; last == '[' || last == '{' {
		return text
	}
	return append(text, ',')
}
