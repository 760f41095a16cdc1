package xcsp3_test

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"github.com/cspc-lang/cspc/internal/check/load"
	"github.com/cspc-lang/cspc/internal/formats/xcsp3"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/syntax/unparse"
	"github.com/cspc-lang/cspc/lang/diag"
)

func TestVariables(t *testing.T) {
	read, _ := bothModels(t, instance(`
		<var id="idle"> 0..9 </var>
		<var id="table"> 1 3..4 </var> <var id="table_" as="table"/>
		<array id="x" size="[2][2]"><domain for="x[][0]"> 0 1 </domain><domain for="x[1][1]"> 5 </domain></array>
		<var id="x_1_1" as="x[1][1]"/>
		<array id="y" size="[3]"> 0..2 </array>
		<array id="i" size="[2]"><domain for="i[0]"> 0..3 </domain><domain for="others"> 7 </domain></array>
		<array id="copy" size="[2]" as="i"/>
		<array id="none" size="[0]"> 1 </array>`,
		`<sum><list> table table_ x[][] x_1_1 y[2] i[] copy[] none[] </list><condition> (gt,0) </condition></sum>`,
		`<annotations><decision> idle </decision></annotations>`))
	var got []string
	for id, v := range read.Vars {
		got = append(got, fmt.Sprint(read.VarName(ground.VarID(id)), " ", v.Domain))
	}
	want := "table {1, 3..4}; table_ {1, 3..4}; x[0,0] 0..1; x[1,0] 0..1; x[1,1] {5}; x_1_1 {5}; y[2] 0..2; i[0] 0..3; i[1] {7}; copy[0] 0..3; copy[1] {7}"
	if got := strings.Join(got, "; "); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

const few = `<var id="a"> 0..3 </var><array id="x" size="[3]"><domain for="x[0..1]"> 0..3 </domain></array><var id="s" type="symbolic"> u v </var>`

func constraint(xml string) string { return instance(few, xml, "") }

func objectives(xml string) string { return instance(few, "", "<objectives>"+xml+"</objectives>") }

// refusals maps the line, code and part of the message of the one diagnostic that each instance gets.
var refusals = map[string]string{
	"1 xcsp3-invalid: the file ends too soon":       `<instance format="XCSP3">`,
	"1 xcsp3-invalid: starts with <instance>":       `<html/>`,
	"1 xcsp3-invalid: <b> stands outside":           `<a/><b/>`,
	"1 xcsp3-unsupported: DOCTYPE":                  `<!DOCTYPE a [<!ENTITY b "c">]><a/>`,
	`1 xcsp3-unsupported: without format="XCSP3"`:   `<instance><presentation format="XCSP 2.1"/></instance>`,
	`1 xcsp3-unsupported: type="WCSP"`:              `<instance format="XCSP3" type="WCSP"/>`,
	`1 xcsp3-unsupported: <var> with type="real"`:   instance(`<var id="r" type="real"> [0,1] </var>`, "", ""),
	"1 xcsp3-unsupported: real number `0.5`":        instance(`<var id="r"> 0.5 </var>`, "", ""),
	"1 xcsp3-unsupported: does not fit 64 bits":     instance(`<var id="r"> 9223372036854775807 </var>`, "", ""),
	"1 xcsp3-invalid: `a` is declared twice":        instance(few+`<var id="a"> 1 </var>`, "", ""),
	"1 xcsp3-invalid: expected a space, found `-2`": instance(`<var id="r"> 1-2 </var>`, "", ""),
	"1 xcsp3-invalid: `r[0]` has a domain already":  instance(`<array id="r" size="[1]"><domain for="r[] r[0]"> 1 </domain></array>`, "", ""),
	"1 size-limit: variables":                       instance(`<array id="r" size="[99999999999][99999999999]"> 1 </array>`, "", ""),
	"2 size-limit: terms":                           constraint(`<allEqual> 0x99999999999999999 </allEqual>`),
	"2 xcsp3-invalid: closed by":                    constraint(`<sum>`),
	"2 xcsp3-unsupported: the constraint <stretch>": constraint(`<block><stretch> x[] </stretch></block>`),
	"2 xcsp3-unsupported: the constraint <flow>":    constraint(`<group><flow/></group>`),
	"2 xcsp3-unsupported: an array with holes": instance(`<array id="x" size="[3]"><domain for="x[0] x[2]"> 5 </domain></array><var id="i"> 0..2 </var>`,
		`<element><list> x[] </list><index> i </index><value> 5 </value></element>`, ""),
	"2 xcsp3-invalid: one root and one terminal":         constraint(`<mdd><list> a </list><transitions> (r,0,t)(s,1,t) </transitions></mdd>`),
	"2 xcsp3-unsupported: `reifiedBy` of <allDifferent>": constraint(`<allDifferent reifiedBy="a"> x[] </allDifferent>`),
	"2 xcsp3-unsupported: `type` of <group>":             constraint(`<group type="soft"><intension> %0 </intension><args> a </args></group>`),
	"2 xcsp3-unsupported: `startIndex` of <list>":        constraint(`<allEqual><list startIndex="1"> x[] </list></allEqual>`),
	"2 xcsp3-unsupported: <cost> in <allEqual>":          constraint(`<allEqual><list> x[] </list><cost> a </cost></allEqual>`),
	"2 xcsp3-unsupported: <set> without a <list>":        constraint(`<allDifferent><set> x[] </set></allDifferent>`),
	`2 xcsp3-unsupported: type="hybrid-1"`:               constraint(`<extension type="hybrid-1"><list> x[] </list><supports> (≥1,2) </supports></extension>`),
	"2 xcsp3-unsupported: a set in a table's row":        constraint(`<extension><list> x[] </list><supports> ({1,2},2) </supports></extension>`),
	"2 xcsp3-unsupported: <conflicts> in <extension>":    constraint(`<extension><list> x[] </list><supports/><conflicts/></extension>`),
	"2 xcsp3-unsupported: the operator `card`":           constraint(`<intension> eq(card(a),1) </intension>`),
	"2 xcsp3-unsupported: outside 0..64":                 constraint(`<intension> eq(pow(2,neg(a)),1) </intension>`),
	"2 xcsp3-unsupported: a second condition":            constraint(`<sum><list> x[] </list><condition> (gt,1)(lt,3) </condition></sum>`),
	"2 xcsp3-invalid: stray text: `a`":                   constraint(`<allEqual> a <list> x[] </list></allEqual>`),
	"2 xcsp3-invalid: lacks a <condition>":               constraint(`<sum><list> x[] </list></sum>`),
	"2 xcsp3-invalid: <coeffs> has 1 item, but needs 2":  constraint(`<sum><list> x[] </list><coeffs> 1 </coeffs><condition> (gt,1) </condition></sum>`),
	"4 xcsp3-invalid: this row has 3 items":              constraint("<extension><list> x[] </list><supports> (1,2)\r\n(1,2)\r\n(1,2,3)</supports></extension>"),
	"3 xcsp3-invalid: `b` is neither":                    constraint("<intension> eq(a,\nb) </intension>"),
	"2 xcsp3-invalid: `x[3]` does not fit":               constraint(`<allEqual> a x[3] </allEqual>`),
	"2 xcsp3-invalid: `x[2]` has no domain":              constraint(`<allEqual> a x[2] </allEqual>`),
	"2 xcsp3-invalid: `sub` takes 2 operands":            constraint(`<intension> sub(a,1,2) </intension>`),
	"2 xcsp3-invalid: symbols have no order":             constraint(`<intension> lt(s,v) </intension>`),
	"2 xcsp3-invalid: compared with a number":            constraint(`<intension> eq(s,1) </intension>`),
	"2 xcsp3-invalid: only in the template":              constraint(`<intension> eq(%0,1) </intension>`),
	"2 xcsp3-invalid: nests more than":                   constraint("<intension>" + strings.Repeat("not(", 5000) + "</intension>"),
	"3 xcsp3-invalid: takes 1 argument, not 2":           constraint("<group><intension> eq(%0,1) </intension>\n<args> x[] </args></group>"),
	`3 xcsp3-unsupported: type="median"`:                 objectives(`<minimize type="median"> x[] </minimize>`),
	"3 xcsp3-unsupported: a second objective":            objectives(`<minimize> a </minimize><maximize> a </maximize>`),
	"3 xcsp3-unsupported: <quantification>":              instance(few, "", "<quantification/>"),
}

func TestRefusals(t *testing.T) {
	for want, xml := range refusals {
		file := &diag.File{Text: xml}
		tree, diagnostics := xcsp3.Read(t.Context(), file, 0)
		if len(diagnostics) != 1 || len(tree.Statements) > 0 {
			t.Errorf("want %s, got %v", want, diagnostics)
			continue
		}
		d := diagnostics[0]
		head, words, _ := strings.Cut(want, ": ")
		if fmt.Sprint(file.Position(d.Location.Span.Start).Line, " ", d.Code) != head || !strings.Contains(d.Message, words) {
			t.Errorf("want %s, got %v", want, d)
		}
	}
}

func TestEachFaultIsReported(t *testing.T) {
	_, diagnostics := xcsp3.Read(t.Context(), &diag.File{Text: constraint(`<flow/><allEqual> x[] </allEqual><block><stretch/></block>`)}, 0)
	if len(diagnostics) != 2 {
		t.Errorf("got %v", diagnostics)
	}
}

func TestCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if tree, diagnostics := xcsp3.Read(ctx, &diag.File{Text: constraint(`<allEqual> x[] </allEqual>`)}, 0); len(tree.Statements)+len(diagnostics) > 0 {
		t.Errorf("got %v and %v", tree.Statements, diagnostics)
	}
}

// FuzzRead checks that diagnostics point into the file, and that what is read can be printed and loads alike both ways.
func FuzzRead(f *testing.F) {
	for _, xml := range refusals {
		f.Add(xml)
	}
	for _, xml := range []string{
		`<group><intension> imp(in(%0,set(1,2)),eq(pow(%1,a),if(ne(s,u),1,2))) </intension><args> x[] </args></group>`,
		`<slide circular="true"><list> x[] a </list><extension><list> %0 %1 </list><conflicts> (1,*)(2,2) </conflicts></extension></slide>`,
		`<element><matrix> (1,2)(3,4) </matrix><index> x[] </index><value> a </value></element><channel><list> x[] </list><value> a </value></channel>`,
		`<cardinality><list> x[] </list><values closed="true"> 1 a </values><occurs> 0..1 1 </occurs></cardinality>`,
		`<lex><matrix> (x[0],a)(1,x[1]) </matrix><operator> lt </operator></lex><allDifferent><list> x[] a </list><except> 0 </except></allDifferent>`,
		`<maximum><list> x[] </list><index rank="last"> a </index></maximum><instantiation><list> x[] </list><values> 1x2 </values></instantiation>`,
	} {
		f.Add(instance(few, xml, `<objectives><minimize type="sum"><list> x[] </list><coeffs> 2 -1 </coeffs></minimize></objectives>`))
	}
	f.Fuzz(func(t *testing.T, xml string) {
		file := &diag.File{Text: strings.ToValidUTF8(xml, "?")}
		tree, notes, diagnostics := xcsp3.ReadWithNotes(t.Context(), file, 0)
		for _, d := range diagnostics {
			if span := d.Location.Span; span.Start < 0 || span.Start > span.End || int(span.End) > len(file.Text) {
				t.Fatalf("%v has the span %v", d, span)
			}
		}
		text, err := unparse.File(t.Context(), tree, notes)
		if err != nil {
			t.Fatal(err)
		}
		read, _ := load.Tree(t.Context(), tree, load.Options{})
		printed, _ := load.Source(t.Context(), &diag.File{Text: text}, load.Options{})
		if (read.Model == nil) != (printed.Model == nil) || read.Model != nil && len(read.Model.Constraints) != len(printed.Model.Constraints) {
			t.Fatalf("read: %v\nprinted: %v\n%s", read.Diagnostics, printed.Diagnostics, text)
		}
	})
}
