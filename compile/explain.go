package compile

import (
	"cmp"
	"context"
	"strings"

	"github.com/cspc-lang/cspc/internal/advice/explain"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/output/render"
	"github.com/cspc-lang/cspc/internal/pipeline/handle"
	"github.com/cspc-lang/cspc/lang/diag"
)

// A Conflict is a set of constraints that cannot all hold over the declared domains. It has none if a domain is empty.
type Conflict struct {
	Constraints []Constraint
	Minimal     bool // it is proved that without any one of them the rest can hold

	found *explain.Conflict
}

// A Constraint is a constraint statement at one binding of the loops around it.
type Constraint struct {
	Label    string // may be empty
	Location diag.Location
	Bindings map[string]string // the value of each loop's name, as the language spells it
}

// Explain returns a minimal conflict, or nil if the model has a solution.
// If ctx ends first, it returns the context's error together with the conflict so far, which may be nil.
func (p *Plan) Explain(ctx context.Context) (*Conflict, error) {
	answer, err := p.asked.Explain(unlimited(ctx))
	found, err := answer.Conflict, cmp.Or(err, answer.Stop)
	if found == nil {
		return nil, err
	}
	conflict := &Conflict{Minimal: found.Minimal, found: found}
	for _, entry := range found.Entries {
		conflict.Constraints = append(conflict.Constraints, p.constraint(p.asked.Instances[entry]))
	}
	return conflict, err
}

func (p *Plan) constraint(instance ground.Instance) Constraint {
	return Constraint{instance.Statement.Label, p.asked.At(instance.Statement.Node.Span()), handle.Bindings(instance)}
}

// String returns the conflict for people, as "cspc explain" prints it.
func (c *Conflict) String() string {
	var text strings.Builder
	if c.found != nil {
		c.found.Write(&text, render.Style{})
	}
	return text.String()
}
