package unroll

import (
	"strconv"
	"strings"

	"github.com/cspc-lang/cspc/internal/formats/data"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/util/wording"
)

// shortText is about how long the spelling of a list or set may grow before it is cut.
const shortText = 72

func article(noun string) string {
	switch {
	case noun == "" || noun[0] == '`':
		return noun
	case strings.ContainsAny(noun[:1], "aeiou"):
		return "an " + noun
	}
	return "a " + noun
}

// typeName names v's type in the singular; it is empty if the type is unknown.
func (v *value) typeName() string { return v.noun("", 0) }

// noun names v's type, with an ending on its head word.
func (v *value) noun(ending string, depth int) string {
	switch v.kind {
	case kindInteger:
		return "integer" + ending
	case kindDecimal:
		if v.variable {
			return "real or decimal number" + ending
		}
		return "decimal" + ending
	case kindTruth:
		return "truth value" + ending
	case kindMember:
		return "member" + ending + " of `" + v.enum().Name + "`"
	case kindWord:
		if from := v.origin(); from != nil && len(from.names.members) == 1 {
			return from.names.members[0].noun(ending, depth)
		} else if from != nil && len(from.names.members) == 0 {
			return "string" + ending
		}
		return "enum member" + ending
	case kindInfinity:
		return "`inf`"
	case kindWildcard:
		return "`_`"
	case kindInterval:
		return "range" + ending
	case kindChoice:
		option := v.choice().some()
		return option.noun(ending, depth)
	case kindAny:
		return ""
	default:
		return v.collectionNoun(ending, depth)
	}
}

func (v *value) collectionNoun(ending string, depth int) string {
	const deepest = 4
	head, item := "list", v.sample()
	switch {
	case v.braced() && item.kind == kindList:
		return "table" + ending
	case v.kind == kindSet || v.braced():
		head = "set"
	case v.array().declaration != nil:
		head = "array"
	}
	if item.kind == kindAny || depth == deepest {
		return head + ending
	}
	return head + ending + " of " + item.noun("s", depth+1)
}

// text spells a known value as the language does, cut short if it is long.
func (v *value) text(model *ground.Model) string {
	switch {
	case !v.known:
		return "?"
	case v.kind == kindList:
		var out strings.Builder
		v.writeList(&out, model)
		return out.String()
	case v.kind == kindInterval:
		bounds := v.ref.(*ends)
		return bounds.lo.text(model) + ".." + bounds.hi.text(model)
	case v.variable && v.expr == nil && !v.collection():
		return model.VarName(ground.VarID(v.n))
	case v.variable && v.expr != nil && v.expr.Op == ground.OpVar:
		return model.VarName(v.expr.Var())
	case v.variable:
		return "(an expression)"
	}
	switch v.kind {
	case kindDecimal:
		return wording.Number(v.rat())
	case kindTruth:
		return strconv.FormatBool(v.n != 0)
	case kindMember, kindWord:
		return wording.Member(v.memberName())
	case kindInfinity:
		return strings.TrimSuffix(strconv.FormatInt(v.n, 10), "1") + "inf"
	case kindWildcard:
		return "_"
	case kindSet:
		return v.set().text()
	default:
		return strconv.FormatInt(v.n, 10)
	}
}

func (v *value) memberName() string {
	if v.kind == kindWord {
		return v.origin().names.text
	}
	return v.enum().Members[v.n-1]
}

func (v *value) writeList(out *strings.Builder, model *ground.Model) {
	brackets := "[]"
	if v.braced() {
		brackets = "{}"
	}
	v.writeItems(out, model, brackets)
}

func (v *value) writeItems(out *strings.Builder, model *ground.Model, brackets string) {
	out.WriteByte(brackets[0])
	for i := range v.len() {
		if i > 0 {
			out.WriteString(", ")
		}
		if out.Len() > shortText {
			out.WriteString("…")
			break
		}
		switch item := v.stored(i); {
		case item.kind == kindList && v.braced():
			item.writeItems(out, model, "()")
		case item.kind == kindList:
			item.writeList(out, model)
		default:
			out.WriteString(item.text(model))
		}
	}
	out.WriteByte(brackets[1])
}

func (s *set) text() string {
	var parts []string
	switch {
	case s.kind == kindDecimal:
		return "real"
	case s.kind == kindTruth && s.domain.Size() == 2:
		return "bool"
	case s.kind == kindInteger:
		const most = 12
		if len(s.domain) > most {
			return strings.TrimSuffix(s.domain[:most].String(), "}") + ", …}"
		}
		return s.domain.String()
	}
	length := 0
	for n := range s.domain.Values() {
		if length > shortText {
			parts = append(parts, "…")
			break
		}
		item := s.item(n)
		parts = append(parts, item.text(nil))
		length += len(parts[len(parts)-1]) + len(", ")
	}
	return "{" + strings.Join(parts, ", ") + "}"
}

func (a axis) text() string {
	if a.enum != nil && (a.enum.open || a.len == int64(len(a.enum.Members))) {
		return a.enum.Name
	}
	if a.enum != nil && a.len == 0 {
		return "{}"
	}
	first, last := a.at(0), a.at(a.len-1)
	return first.text(nil) + ".." + last.text(nil)
}

// A shown value is the binding of a loop's name to anything but an integer.
type shown struct {
	value
	model *ground.Model
}

func (u *unroller) binding(v *value) ground.Binding {
	if v.kind == kindInteger && !v.variable {
		if from := v.origin(); from != nil && from.datum != nil && isDateOrTime(from.datum, v.n) {
			return ground.Binding{Int: v.n, Other: shownCell{from.datum}}
		}
		return ground.Binding{Int: v.n}
	}
	if v.kind == kindMember && !v.variable {
		e := v.enum()
		if e.shown == nil {
			e.shown = make([]shown, len(e.Members))
		}
		e.shown[v.n-1].value = *v
		return ground.Binding{Other: &e.shown[v.n-1]}
	}
	u.spend(stepsPerValue)
	return ground.Binding{Other: &shown{*v, u.model}}
}

func isDateOrTime(cell *data.Value, number int64) bool {
	return (cell.Reading == data.Date || cell.Reading == data.Time) && cell.Places == 0 && cell.Int == number
}

// A shownCell is a date or a time that was read as a number. People know it by its text, and programs by the number.
type shownCell struct{ cell *data.Value }

func (s shownCell) JSON() string { return strconv.FormatInt(s.cell.Int, 10) }

func (s shownCell) String() string {
	if s.cell.Reading == data.Date {
		return wording.Quote(s.cell.Text)
	}
	return s.cell.Text
}

func (s *shown) String() string { return s.text(s.model) }

func (s *shown) JSON() string {
	switch {
	case s.kind == kindList:
		parts := make([]string, s.len())
		for i := range parts {
			parts[i] = (&shown{s.stored(int64(i)), s.model}).JSON()
		}
		return "[" + strings.Join(parts, ", ") + "]"
	case s.variable:
	case s.numeric():
		return s.String()
	case s.symbolic():
		return wording.Quote(s.memberName())
	}
	return wording.Quote(s.String())
}
