package explain

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/util/wording"
)

// longestNames is the most characters that a list of variables may take before it is summed up.
const longestNames = 60

// nameAll names ascending variables briefly: one by one if that is short, and otherwise by the slices of their arrays, as in on[*,3].
func nameAll(model *ground.Model, vars []ground.VarID) string {
	if len(vars) <= mostNames {
		if text := model.FewNames(vars, mostNames); len(text) <= longestNames || len(vars) == 1 {
			return text
		}
	}
	var names []string
	for len(vars) > 0 {
		d := model.DeclarationOf(vars[0])
		own, _ := slices.BinarySearch(vars, d.First+ground.VarID(d.Len))
		names, vars = append(names, nameSlice(d, vars[:own])), vars[own:]
	}
	shown, length := 1, len(names[0])
	for shown < len(names) && length+len(names[shown]) <= longestNames {
		shown, length = shown+1, length+len(", ")+len(names[shown])
	}
	return wording.Few(names, shown)
}

// nameSlice names some variables of one declaration by the smallest slice that has them all. A * stands for a whole axis.
func nameSlice(d *ground.Declaration, vars []ground.VarID) string {
	if len(vars) == 1 {
		return d.VarName(vars[0])
	}
	labels, size, stride := make([]string, len(d.Axes)), 1, 1
	for i, axis := range slices.Backward(d.Axes) {
		first, last := axis.Len, 0
		for _, v := range vars {
			at := int(v-d.First) / stride % axis.Len
			first, last = min(first, at), max(last, at)
		}
		switch {
		case first == last:
			labels[i] = axis.Label(first)
		case last-first+1 == axis.Len:
			labels[i] = "*"
		default:
			labels[i] = axis.Label(first) + ".." + axis.Label(last)
		}
		size, stride = size*(last-first+1), stride*axis.Len
	}
	name := d.Name + "[" + strings.Join(labels, ",") + "]"
	if len(vars) < size {
		return fmt.Sprintf("%s of %s", wording.Thousands(len(vars)), name)
	}
	return name
}
