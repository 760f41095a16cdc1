package minizinc_test

import (
	"regexp"
	"strings"
	"testing"

	"github.com/cspc-lang/cspc/internal/check/load/loadtest"
	"github.com/cspc-lang/cspc/internal/formats/minizinc"
)

func TestSpellings(t *testing.T) {
	for name, patterns := range map[string][]string{
		"tasks":     {`constraint disjunctive\(`, `constraint cumulative\(.*, crew\);`, `constraint cumulative\(.*, peak\);`},
		"routes":    {`constraint circuit\(`, `constraint subcircuit\(`},
		"sequences": {`constraint regular\(`, `constraint alldifferent_except_0\(`, `constraint lex_less\(`, `constraint lex_lesseq\(`, `constraint nvalue\(`},
		"two-enums": {`constraint Day_position\[d\] < Slot_position\[s\];`},
		"reserved":  {`: computed_domain_2;`, `: the_fzn_regular_is_decomposed;`},
		"ranked":    {`solve minimize 32 \* objective - 8 \* objective_2 \+ objective_3;`},
	} {
		text := export(t, loadFile(t, "testdata/"+name+".csp"))
		for _, pattern := range patterns {
			if !regexp.MustCompile(pattern).MatchString(text) {
				t.Errorf("%s lacks %s:\n%s", name, pattern, text)
			}
		}
	}
}

func TestDiagnostics(t *testing.T) {
	for source, want := range map[string]string{
		"var x, y in int\nconstraint x >= 2000000000\nconstraint y >= x + 2000000000":  "32 bits",
		"var x in int\nvar y in -2000000000..0\nconstraint x <= y - 2000000000":        "32 bits",
		"var x, y in int\nconstraint x >= 1000000000\nconstraint y >= x + 1000":        "",
		"var x, y in 0..inf\nminimize x\nminimize y":                                   "weights",
		"var x, y in 0..inf\nvar z in 0..9\nconstraint x <= y\nminimize y\nminimize z": "",
		"var x, y, z in 0..2000000000\nminimize x\nminimize y\nminimize z":             "weights",
	} {
		_, diagnostics, err := minizinc.Write(t.Context(), loadtest.Model(t, source), 0)
		if err != nil || want == "" && len(diagnostics) > 0 || want != "" && (len(diagnostics) != 1 || !strings.Contains(diagnostics[0].Message, want)) {
			t.Errorf("got %v, %v, want %q, of\n%s", diagnostics, err, want, source)
		}
	}
}
