package insight

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/util/wording"
)

// findVariable returns a variable whose name holds a text, whatever its case, spaces and quotes, and says what it found.
// One with exactly that name comes first. skip passes over so many matches, and starts again after the last.
func findVariable(model *ground.Model, text string, skip int) (v ground.VarID, says string, found bool) {
	unquoted := strings.NewReplacer(" ", "", `"`, "")
	plain := func(name string) string { return strings.ToLower(unquoted.Replace(name)) }
	wanted := plain(text)
	var exact, others []ground.VarID
	for v := range ground.VarID(len(model.Vars)) {
		switch name := plain(model.VarName(v)); {
		case name == wanted:
			exact = append(exact, v)
		case strings.Contains(name, wanted):
			others = append(others, v)
		}
	}
	matches := slices.Concat(exact, others)
	if len(matches) == 0 {
		return 0, fmt.Sprintf("No variable has “%s” in its name.", text), false
	}
	at := max(skip, 0) % len(matches)
	says = "Found " + model.VarName(matches[at])
	if len(matches) > 1 {
		says += fmt.Sprintf(", %s of %s", wording.Thousands(at+1), wording.Thousands(len(matches)))
	}
	return matches[at], says + ".", true
}
