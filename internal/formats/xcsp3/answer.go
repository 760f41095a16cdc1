package xcsp3

import (
	"fmt"
	"io"
	"strings"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/util/wording"
)

// WriteSolution writes the solver competitions' "v" lines, which hold an <instantiation> of the model's variables.
func WriteSolution(w io.Writer, model *ground.Model, solution ground.Solution, optimal bool) error {
	attributes := `type="solution"`
	if optimal {
		attributes = `type="optimum"`
	}
	if model.Objective != nil {
		attributes += ` cost="` + Cost(model, solution) + `"`
	}
	escape := strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;")
	var names, values strings.Builder
	for _, declaration := range model.Declarations {
		for i := range declaration.Len {
			v := declaration.First + ground.VarID(i)
			names.WriteString(escape.Replace(instanceName(declaration, i)) + " ")
			if declaration.Kind == ground.Member {
				values.WriteString(escape.Replace(symbolText(declaration.Enum.Members[solution.Ints[v]-1])) + " ")
			} else {
				values.WriteString(wording.Number(solution.Rat(v)) + " ")
			}
		}
	}
	_, err := fmt.Fprintf(w, "v <instantiation %s>\nv   <list> %s</list>\nv   <values> %s</values>\nv </instantiation>\n", attributes, &names, &values)
	return err
}

// Cost spells the value of each objective, in order of rank.
func Cost(model *ground.Model, solution ground.Solution) string {
	var values []string
	for _, value := range model.ObjectiveValues(solution) {
		values = append(values, wording.Number(value))
	}
	return strings.Join(values, " ")
}

// instanceName spells a declaration's i-th variable as XCSP3 does: x[1][2].
func instanceName(d *ground.Declaration, i int) string {
	indices := ""
	for k := len(d.Axes) - 1; k >= 0; k-- {
		indices = "[" + d.Axes[k].Label(i%d.Axes[k].Len) + "]" + indices
		i /= d.Axes[k].Len
	}
	// The cells of an array with gaps are declared one by one, under names such as x[1,2].
	return strings.ReplaceAll(d.Name, ",", "][") + indices
}

// symbolText leaves bare the words that only the .csp language reserves.
func symbolText(member string) string {
	if isIdentifier(member) {
		return member
	}
	return wording.Member(member)
}
