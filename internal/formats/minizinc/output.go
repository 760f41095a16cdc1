package minizinc

import (
	"fmt"
	"strings"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/util/wording"
)

// output prints each declared variable under its own name, as an assignment.
func (w *writer) output() string {
	var text strings.Builder
	text.WriteString("output [\n")
	for _, d := range w.model.Declarations {
		fmt.Fprintf(&text, "  \"%s = \", %s, \";\\n\",\n", d.Name, w.shown(d))
	}
	for rank, name := range w.objectives {
		label, places := "objective", 0
		if rank > 0 {
			label = fmt.Sprint("objective ", rank+1)
		}
		if rank < len(w.model.Goals) {
			places = w.model.Goals[rank].Places
		}
		fmt.Fprintf(&text, "  \"%% %s = \", %s, \"\\n\",\n", label, w.shownObjective(name, places))
	}
	return strings.TrimSuffix(strings.TrimSuffix(text.String(), "\n"), ",") + "\n];\n"
}

// shown spells the text of a declaration's values.
func (w *writer) shown(d *ground.Declaration) string {
	name := w.names.variables[d]
	if !w.names.respelt[d.Enum] {
		return "show(" + name + ")"
	}
	texts := make([]string, len(d.Enum.Members))
	for i, member := range d.Enum.Members {
		texts[i] = `"` + strings.NewReplacer(`\`, `\\`, `"`, `\"`).Replace(wording.Member(member)) + `"`
	}
	enum := w.names.enums[d.Enum]
	list := w.declareData(d.Enum.Name+"_text", "array["+enum+"] of string", "array1d("+enum+", ["+wrapped(texts)+"])")
	if len(d.Axes) == 0 {
		return fmt.Sprintf("%s[fix(%s)]", list, name)
	}
	return fmt.Sprintf(`"[", join(", ", [%s[fix(%s)] | %[2]s in %s]), "]"`, list, w.names.fresh("item"), name)
}

// shownObjective puts the decimal point back by moving digits, which is exact.
func (w *writer) shownObjective(name string, places int) string {
	const int64Digits = 18
	if places == 0 {
		return "show(" + name + ")"
	} else if places > int64Digits {
		return fmt.Sprintf(`show(%s), "e-%d"`, name, places)
	}
	unit := "1" + strings.Repeat("0", places)
	return fmt.Sprintf(`if fix(%[1]s) < 0 then "-" else "" endif, show(abs(fix(%[1]s)) div %[2]s), ".",
  concat([show(abs(fix(%[1]s)) div pow(10, %[3]d - %[4]s) mod 10) | %[4]s in 1..%[3]d])`, name, unit, places, w.names.fresh("place"))
}
