package readback

import (
	"context"

	"github.com/cspc-lang/cspc/internal/formats/data"
	"github.com/cspc-lang/cspc/internal/formats/xcsp3"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/util/wording"
	"github.com/cspc-lang/cspc/lang/diag"
)

func (r *reader) readInstantiation(ctx context.Context, file *diag.File) {
	r.file = file
	if !xcsp3.Is(r.model.Source) {
		r.fail(diag.Span{}, "give what `--json` or `--out` writes", "an <instantiation> can be the solution only of an XCSP3 instance")
		return
	}
	found, faults := xcsp3.ReadInstantiation(ctx, r.model.Source, file, r.options.Scale)
	r.diagnostics = faults
	variables := make(map[string]ground.VarID, len(r.model.Vars))
	for v := range ground.VarID(len(r.model.Vars)) {
		variables[r.model.VarName(v)] = v
	}
	for _, a := range found.Assignments {
		v, inModel := variables[a.Variable]
		switch {
		case inModel:
			d := r.model.DeclarationOf(v)
			r.assign(d, int(v-d.First), data.Value{Kind: data.String, Text: a.Value, Span: a.Span})
		case !a.InDomain && !r.options.Outdated: // nothing else would notice, as no constraint mentions it
			r.fail(a.Span, "", "%s is not in the domain of `%s`", quote(a.Value), a.Variable)
		}
	}
	switch {
	case r.options.Cost == nil || found.Cost == nil:
	case len(found.Cost) == len(r.model.Goals):
		*r.options.Cost = found.Cost
	default:
		r.fail(found.Tag, "", "the cost has %s, but the instance has %s", wording.Count(len(found.Cost), "value"), wording.Count(len(r.model.Goals), "objective"))
	}
}
