package explain

import (
	"fmt"
	"strings"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/output/render"
	"github.com/cspc-lang/cspc/internal/util/wording"
)

// domains lists the domains that have a part, with the variables that share one on a line.
func (p *page) domains() {
	const mostDomains = 12
	var texts []string
	holders := map[string][]ground.VarID{}
	for _, v := range p.background() {
		text := p.domainText(v)
		if text == "bool" {
			continue
		}
		if holders[text] == nil {
			texts = append(texts, text)
		}
		holders[text] = append(holders[text], v)
	}
	if len(texts) > 0 {
		fmt.Fprintf(p.w, "\n%s\n", p.style.Bold("with the domains"))
	}
	for _, text := range texts[:min(len(texts), mostDomains)] {
		vars := holders[text]
		first, last := p.Model.DeclarationOf(vars[0]).DomainSpan, p.Model.DeclarationOf(vars[len(vars)-1]).DomainSpan
		margin := ""
		if first == last {
			margin = p.margin(first)
		}
		p.row(margin, render.Printable(nameAll(p.Model, vars)+" in "+abridge(text, p.Model.Declared[vars[0]].Domain)))
	}
	if more := len(texts) - mostDomains; more > 0 {
		p.row("", p.style.Dim("and "+wording.Count(more, "more domain")))
		p.abridged = true
	}
}

func (c *Conflict) domainText(v ground.VarID) string {
	return c.Model.DeclarationOf(v).DomainText(c.Model.Declared[v].Domain)
}

// abridge cuts a long set short after one of its commas.
func abridge(text string, domain ground.Domain) string {
	const longest = 60
	if len(text) <= longest || !domain.Finite() {
		return text
	}
	kept := max(1, strings.LastIndex(text[:longest-10], ", ")+len(", "))
	return fmt.Sprintf("%s…} (%s)", text[:kept], wording.Count(domain.Size(), "value"))
}
