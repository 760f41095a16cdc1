package grammar

import (
	"os"
	"path/filepath"
	"reflect"
	"testing"

	"github.com/cspc-lang/cspc/internal/syntax/lex"
	"github.com/cspc-lang/cspc/lang/ast"
	"github.com/cspc-lang/cspc/lang/diag"
)

// comparePaths parses each statement of a text both ways, and returns how many the plain path took.
func comparePaths(t *testing.T, p *parser, text string) (taken int) {
	*p = parser{rules: p.rules, ctx: t.Context(), scanner: lex.Scanner{Text: text}}
	p.file = &ast.File{Source: &diag.File{Text: text}, Incomplete: map[ast.Stmt]bool{}}
	for p.ahead = p.scan(); p.ahead.Kind != lex.EOF; {
		if p.ahead.is("{") || p.ahead.is("}") {
			p.advance()
			continue
		}
		p.cutStatement()
		before := len(p.errors)
		plain := p.plainStatement()
		plainErrors := append([]diag.Diagnostic{}, p.errors[before:]...)
		if plain == nil {
			if len(plainErrors) > 0 || p.pos != 0 {
				t.Errorf("the plain path left a trace in %q", text)
			}
			continue
		}
		p.pos, p.errors = 0, p.errors[:before]
		general := p.generalStatement()
		if !reflect.DeepEqual(plain, general) || !reflect.DeepEqual(plainErrors, append([]diag.Diagnostic{}, p.errors[before:]...)) {
			t.Errorf("the two paths differ on %q", p.file.Source.Slice(plain.Span()))
		}
		taken++
	}
	return taken
}

func TestThePlainPathAgreesWithTheGrammar(t *testing.T) {
	p := parsers.New().(*parser)
	own, _ := filepath.Glob("testdata/*")
	examples, _ := filepath.Glob("../../examples/*.csp")
	taken := 0
	for _, path := range append(own, examples...) {
		content, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		taken += comparePaths(t, p, string(content))
	}
	// Every statement of up to four more tokens, well formed or not.
	words := []string{"a", "1", ":", "=", "in", ",", "(", ")", "where", "_"}
	var extend func(text string, more int)
	extend = func(text string, more int) {
		taken += comparePaths(t, p, text)
		for i := 0; more > 0 && i < len(words); i++ {
			extend(text+" "+words[i], more-1)
		}
	}
	for _, keyword := range []string{"constraint", "for", "for a in", "param", "var"} {
		extend(keyword, 4)
	}
	if taken < 200 {
		t.Errorf("the plain path took only %d statements, so the test is weak", taken)
	}
}
