package resolve

import (
	"flag"
	"os"
	"regexp"
	"strings"
	"testing"
)

var update = flag.Bool("update", false, "rewrite the functions in the editor's grammar")

func TestEditorGrammarHasTheFunctions(t *testing.T) {
	const path = "../../../editors/vscode/syntaxes/csp.json"
	grammar, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	found := regexp.MustCompile(`"support\.function\.csp",\s*"match": ".*?\((\w+(?:\|\w+)+)\)`).FindSubmatchIndex(grammar)
	if found == nil {
		t.Fatal("the grammar has no rule for the built-in functions")
	}
	var names []string
	for _, f := range Functions {
		names = append(names, f.Name)
	}
	got, want := string(grammar[found[2]:found[3]]), strings.Join(names, "|")
	if *update {
		if err := os.WriteFile(path, []byte(strings.Replace(string(grammar), got, want, 1)), 0o600); err != nil {
			t.Fatal(err)
		}
	} else if got != want {
		t.Errorf("run `go test ./internal/check/resolve -run Grammar -update`: it has\n%s\nand not\n%s", got, want)
	}
}
