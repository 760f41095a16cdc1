package explain

import (
	"fmt"

	"github.com/cspc-lang/cspc/internal/util/wording"
	"github.com/cspc-lang/cspc/lang/diag"
)

// CodeContradiction is the code of a conflict's diagnostic.
const CodeContradiction = "contradiction"

// Diagnostic returns the conflict as a warning on its last statement, with a note on each of the others.
func (c *Conflict) Diagnostic() diag.Diagnostic {
	d := diag.Diagnostic{Severity: diag.Warning, Code: CodeContradiction, Message: "the model has no solution: "}
	if len(c.Entries) == 0 {
		v := c.background()[0]
		d.Location = c.Model.At(c.Model.DeclarationOf(v).DomainSpan)
		d.Message += fmt.Sprintf("the domain of `%s` is empty", c.Model.VarName(v))
		return d
	}
	shares := c.shares()
	last := shares[len(shares)-1]
	d.Location = c.Model.At(last.Node.Span())
	d.Help = "`cspc explain` shows the conflict in full; if it is meant, say so with `expect solutions == 0`"
	var others []diag.Span
	for _, s := range shares[:len(shares)-1] {
		others = append(others, s.Node.Span())
		d.Related = append(d.Related, diag.Note{Location: c.Model.At(s.Node.Span()), Message: "part of the conflict" + c.instances(s)})
	}
	switch ch := c.chain(); {
	case ch != nil:
		d.Message += ch.sentence()
	case len(others) > 0:
		d.Message += fmt.Sprintf("this constraint%s conflicts with %s", c.instances(last), c.Model.Lines(others...))
	case len(last.entries) > 1:
		d.Message += fmt.Sprintf("the instances of this constraint%s cannot all hold", c.instances(last))
	default:
		d.Message += fmt.Sprintf("this constraint cannot hold%s", c.instances(last))
	}
	if c.details != nil {
		d.Message += "; on " + c.where(c.details[0]) + ", " + c.details[0].sentence
	}
	if !c.Minimal {
		d.Message += " (the conflict may not be minimal)"
	}
	return d
}

// instances says which instances of a statement in a loop are meant, as in " (at i = 1; i = 4)".
func (c *Conflict) instances(s share) string {
	if len(s.LoopNames) == 0 {
		return ""
	}
	if len(s.entries) > examples {
		return fmt.Sprintf(" (%s of its %s)", wording.Thousands(len(s.entries)), wording.Count(s.Instances, "instance"))
	}
	text, separator := "", " (at "
	for _, entry := range s.entries {
		text, separator = text+separator+wording.Clip(c.Model.Instances[entry].Where(), 60), "; "
	}
	return text + ")"
}
