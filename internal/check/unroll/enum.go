package unroll

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/cspc-lang/cspc/internal/check/resolve"
	"github.com/cspc-lang/cspc/internal/formats/data"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/util/wording"
	"github.com/cspc-lang/cspc/lang/ast"
)

type enum struct {
	ground.Enum
	all     *set
	open    bool    // its members are unknown
	written bool    // in the model, not in data
	shown   []shown // by member, for the bindings of loops

	heading      string // of the column that its members came from
	orderChecked bool
	labels       *data.Axis   // made on first use
	cells        []data.Value // likewise
}

// namesakes are the members that share a name, in the enums declared so far.
type namesakes struct {
	text     string
	members  []value
	inData   bool
	read     bool // a cell with this text has been taken for something else
	foreseen bool // an enum further down will have it
}

func (n *namesakes) isMember() bool { return len(n.members) > 0 || n.foreseen }

func (n *namesakes) in(e *enum) (value, bool) {
	for i := range n.members {
		if n.members[i].enum() == e {
			return n.members[i], true
		}
	}
	return value{}, false
}

func (u *unroller) named(text string) *namesakes {
	names := u.names[text]
	if names == nil {
		names = &namesakes{text: text}
		u.names[text] = names
	}
	return names
}

func (v *value) symbolic() bool {
	return v.kind == kindMember || v.kind == kindWord || v.kind == kindChoice && v.choice().ofWords()
}

func (u *unroller) newEnum(s *ast.Enum) *enum {
	e := &enum{Enum: ground.Enum{Name: s.Name.Text}}
	e.all = &set{kind: kindMember, enum: e}
	return e
}

func (u *unroller) openEnum(s *ast.Enum) {
	e := u.newEnum(s)
	e.open, u.enumOpen = true, true
	u.declare(s.Name, e.all.value(false))
}

// addMember reports false if the enum has the member already.
func (u *unroller) addMember(e *enum, text string) bool {
	u.spend(stepsPerValue)
	names := u.named(text)
	if _, repeated := names.in(e); repeated {
		return false
	}
	e.Members = append(e.Members, text)
	names.members = append(names.members, e.all.item(int64(len(e.Members))))
	return true
}

func (u *unroller) enum(s *ast.Enum) {
	e := u.newEnum(s)
	var whole bool
	switch members := s.Members.(type) {
	case *ast.Set:
		e.written, whole = true, u.writtenMembers(e, members)
	case nil:
		whole = u.membersFromData(e, s, nil)
	default:
		if call, ok := members.(*ast.Call); ok && resolve.ReadsSheet(call.Func.Text) {
			whole = u.membersFromData(e, s, call)
		} else {
			u.fail(members, codeType, "write `enum Colour = {red, green}`; for a named set of numbers, use `domain`",
				"expected the enum's members between braces, or `csv(file, column)` or `sheet(file, tab, column)`")
		}
	}
	e.all.domain = ground.Between(1, int64(len(e.Members)))
	u.foldedMembers = nil
	u.checkLateMembers(e)
	e.open, u.enumOpen = !whole, u.enumOpen || !whole
	u.declare(s.Name, e.all.value(whole))
}

func (u *unroller) writtenMembers(e *enum, members *ast.Set) (whole bool) {
	whole = true
	for _, item := range members.Items {
		switch member := item.(type) {
		case *ast.Name:
			u.addMember(e, member.Text)
			u.declare(member, value{kind: kindWord, known: true, ref: &origin{names: u.named(member.Text), bare: true}})
		case *ast.String:
			u.addMember(e, member.Value)
			if symbol := u.Names.Of(member); symbol != nil {
				u.values[symbol.Index] = value{kind: kindWord, known: true, ref: &origin{names: u.named(member.Value), bare: true}}
			}
		default:
			whole = false
			u.fail(item, codeType, "put it in quotes; for a named set of numbers, use `domain`", "a member is a name or a string")
		}
	}
	return whole
}

func (u *unroller) stringLiteral(e *ast.String) value {
	from := u.originSlab.New()
	u.spend(stepsPerValue)
	from.names, from.place = u.named(e.Value), u.at(e)
	word := value{kind: kindWord, known: true, ref: from}
	if len(from.names.members) == 0 && !u.enumOpen && u.inText == 0 && !isDate(e.Value) && !u.inOutput {
		return u.noMember(word, nil, e)
	}
	return word
}

// member returns v as a member of e.
func (u *unroller) member(v value, e *enum, at ast.Expr) value {
	like := value{kind: kindMember, variable: v.variable, ref: e}
	from := v.origin()
	switch {
	case v.kind == kindMember && v.enum() == e:
		return v
	case v.nowhere():
		return u.undefined(like)
	case v.kind == kindChoice && v.symbolic():
		return u.element(v, at, e)
	case v.kind == kindAny || v.kind == kindWord && (!v.known || e.open) || from.maySpell() && e.open:
		return like
	case v.kind == kindWord || from.maySpell():
		if from.names != nil {
			if member, found := from.names.in(e); found {
				from.usedAs = kindMember
				return member
			}
		}
		// A spreadsheet may have made 3.0 of 3.
		if names := u.names[strconv.FormatInt(v.n, 10)]; v.kind == kindInteger && names != nil && (from.datum == nil || from.datum.Kind == data.Number) {
			if member, found := names.in(e); found {
				return member
			}
		}
		if member, found := u.memberLike(from, e); found {
			return member
		}
		u.noMember(v, e, at)
		return like
	}
	return u.mismatch(v, at, "a member of `"+e.Name+"`", memberHelp(v.kind, e))
}

func memberHelp(found kind, e *enum) string {
	switch found {
	case kindInteger:
		if len(e.Members) > 0 && e.asCells()[0].Reading == data.Date {
			return fmt.Sprintf("write a date in quotes, as in %q; `day(m)` is a member's day number", e.Members[0])
		}
		return fmt.Sprintf("`%s[i]` is the member at position i, and `ord(m)` is a member's position", e.Name)
	case kindMember:
		return "members compare only within their enum"
	case kindList:
		return eachItemHelp
	default:
		return ""
	}
}

// sharedEnums returns the enums that have all the values as members. It is empty unless they are all known words.
func (u *unroller) sharedEnums(words []value) []*enum {
	var shared []*enum
	for i := range words {
		if words[i].kind != kindWord || !words[i].known {
			return nil
		}
		names := words[i].origin().names
		if i == 0 {
			for _, member := range names.members {
				shared = append(shared, member.enum())
			}
		}
		shared = slices.DeleteFunc(shared, func(e *enum) bool { _, has := names.in(e); return !has })
	}
	return shared
}

// enumOfWords decides the enum of values that nothing else speaks for, of which one is a word or a choice of words.
// It returns nil if it cannot, having reported why unless something is unknown.
func (u *unroller) enumOfWords(values []value, at ast.Expr) *enum {
	var words []value
	bare := true
	for _, v := range values {
		switch {
		case !v.known && (v.kind == kindWord || v.kind == kindAny):
			return nil
		case v.kind == kindWord:
			words = append(words, v)
		case v.symbolic():
			words = append(words, v.choice().selectable(u)...)
		}
	}
	for _, word := range words {
		bare = bare && word.origin().bare
		if u.enumOpen && !word.origin().bare {
			return nil
		} else if len(word.origin().names.members) == 0 {
			u.noMember(word, nil, at)
			return nil
		}
	}
	shared := u.sharedEnums(words)
	// A member from data never hides one that the model declares.
	if written := slices.DeleteFunc(slices.Clone(shared), func(e *enum) bool { return !e.written }); bare && len(written) > 0 {
		shared = written
	}
	switch len(shared) {
	case 0:
		return words[0].origin().names.members[0].enum()
	case 1:
		return shared[0]
	}
	names := make([]string, len(shared))
	for i, e := range shared {
		names[i] = "`" + e.Name + "`"
	}
	u.report(u.traced(u.problem(at, codeAmbiguous, "compare it with something of the enum that you mean, or rename one of the members",
		"`%s` could be a member of %s, and nothing here decides which", words[0].text(u.model), wording.List(names, "or")), words[0]))
	return nil
}

// someMember returns a word as a member of the one enum that has it.
func (u *unroller) someMember(word value, at ast.Expr) value {
	if e := u.enumOfWords([]value{word}, at); e != nil {
		return u.member(word, e, at)
	}
	return unknown(kindWord, word)
}
