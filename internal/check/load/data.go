package load

import (
	"context"
	"fmt"

	"github.com/cspc-lang/cspc/internal/check/resolve"
	"github.com/cspc-lang/cspc/internal/check/unroll"
	"github.com/cspc-lang/cspc/internal/formats/data"
	"github.com/cspc-lang/cspc/internal/util/wording"
	"github.com/cspc-lang/cspc/lang/ast"
	"github.com/cspc-lang/cspc/lang/diag"
)

const (
	codeUnusedKey = "unused-key"
	codeFixedEnum = "fixed-enum"
)

// An UnusedKey is a key of a data file that the model has no use for.
type UnusedKey struct {
	Key      string
	Location diag.Location

	help string
}

// Diagnostic returns the warning about the key.
func (k UnusedKey) Diagnostic() diag.Diagnostic {
	return diag.Diagnostic{
		Location: k.Location, Severity: diag.Warning, Code: codeUnusedKey, Help: k.help,
		Message: fmt.Sprintf("the model has no param or enum called %s", wording.Quote(k.Key)),
	}
}

// A gatherer collects a model's data, in which a later entry replaces an earlier one.
type gatherer struct {
	ctx      context.Context
	result   *Result
	options  Options
	declared map[string]*resolve.Symbol
	open     []string // the names that data may give
	files    map[string]*diag.File
	entries  map[string]data.Entry
	lost     bool

	folders   []folder // of Options.Data
	dataFiles []string // the rest of them
}

func newGatherer(ctx context.Context, result *Result, options Options) *gatherer {
	return &gatherer{ctx: ctx, result: result, options: options, files: map[string]*diag.File{}, entries: map[string]data.Entry{}}
}

// gather returns an error if the options are wrong. After a syntax error, a name may only seem to be undeclared.
func (g *gatherer) gather(syntaxErrors bool) error {
	g.sortData()
	for _, statement := range g.result.Whole.Statements {
		if s, ok := statement.(*ast.Data); ok {
			g.dataStatement(s)
		}
	}
	for _, path := range g.dataFiles {
		file, err := g.readGiven(path)
		if err != nil {
			return err
		}
		g.addFile(file)
	}
	for _, file := range g.options.Overrides {
		g.addFile(file)
	}
	for _, definition := range g.options.Defines {
		if err := g.define(definition, syntaxErrors); err != nil {
			return err
		}
	}
	if syntaxErrors {
		g.result.UnusedKeys = nil
	}
	return g.ctx.Err()
}

func (g *gatherer) dataStatement(s *ast.Data) {
	path, literal := s.Path.(*ast.String)
	switch {
	case g.result.Whole.Incomplete[s]:
		g.lost = true
	case !literal:
		g.lost = true
		g.fail(s.Path, "expected the name of a file, in quotes", "write `data \"file.json\"`")
	case len(g.dataFiles) == 0:
		if file, err := g.readBeside(path.Value, path.Span()); err != nil {
			g.lost = true
			g.fail(path, err.Error(), "the path starts from the model's folder; `--data FILE` reads another file instead")
		} else {
			g.addFile(file)
		}
	}
}

func (g *gatherer) fail(at ast.Node, message, help string) {
	g.result.Diagnostics = append(g.result.Diagnostics, diag.Diagnostic{
		Location: diag.Location{File: g.result.Tree.Source, Span: at.Span()},
		Severity: diag.Error, Code: unroll.CodeDataFile, Message: message, Help: help,
	})
}

func (g *gatherer) addFile(file *diag.File) {
	entries, problems := data.JSON(g.ctx, file)
	g.result.Diagnostics, g.lost = append(g.result.Diagnostics, problems...), g.lost || len(problems) > 0
	for _, entry := range entries {
		at := diag.Location{File: file, Span: entry.KeySpan}
		switch symbol := g.lookup(entry.Key); {
		case takesData(symbol):
			g.entries[entry.Key] = entry
		case symbol != nil && symbol.Kind == resolve.Enum:
			g.result.Diagnostics = append(g.result.Diagnostics, diag.Diagnostic{
				Location: at, Severity: diag.Error, Code: codeFixedEnum, Message: fixedEnum(symbol),
				Help:    fmt.Sprintf("remove the key, or declare just `enum %s` to take its members from data", symbol.Name),
				Related: []diag.Note{{Location: diag.Location{File: g.result.Tree.Source, Span: symbol.Span}, Message: "it is declared here"}},
			})
		default:
			g.result.UnusedKeys = append(g.result.UnusedKeys, UnusedKey{Key: entry.Key, Location: at, help: g.helpWith(entry.Key)})
		}
	}
}

func (g *gatherer) define(definition string, syntaxErrors bool) error {
	entry, err := data.Define(definition)
	if err != nil {
		return err
	}
	switch symbol := g.lookup(entry.Key); {
	case takesData(symbol):
		g.entries[entry.Key] = entry
	case symbol != nil && symbol.Kind == resolve.Enum:
		return fmt.Errorf("-D %s: %s", entry.Key, fixedEnum(symbol))
	case !syntaxErrors:
		help := g.helpWith(entry.Key)
		if help == "" && len(g.open) > 0 {
			help = "it has " + wording.Few(g.open, 10)
		}
		if help != "" {
			help = "; " + help
		}
		return fmt.Errorf("-D %s: the model has no param or enum called `%[1]s`%s", entry.Key, help)
	}
	return nil
}

func fixedEnum(enum *resolve.Symbol) string {
	return fmt.Sprintf("the members of `%s` are written out in the model, so data cannot replace them", enum.Name)
}

func takesData(symbol *resolve.Symbol) bool {
	if symbol == nil || symbol.Kind != resolve.Enum {
		return symbol != nil && symbol.Kind == resolve.Param
	}
	_, written := symbol.Stmt.(*ast.Enum).Members.(*ast.Set)
	return !written
}

func (g *gatherer) lookup(name string) *resolve.Symbol {
	if g.declared == nil {
		g.declared = map[string]*resolve.Symbol{}
		for _, symbol := range g.result.Names.Symbols {
			if symbol.Kind != resolve.Local && symbol.Kind != resolve.Member && symbol.Kind != resolve.Output {
				g.declared[symbol.Name] = symbol
			}
			if takesData(symbol) {
				g.open = append(g.open, symbol.Name)
			}
		}
	}
	return g.declared[name]
}

// helpWith explains a name that data cannot give.
func (g *gatherer) helpWith(name string) string {
	const maxSuggestions = 50
	if symbol := g.lookup(name); symbol != nil {
		return fmt.Sprintf("`%s` is a %s, which data cannot give", name, symbol.Kind)
	}
	if len(g.result.UnusedKeys) < maxSuggestions {
		if meant := wording.Nearest(name, g.open); meant != "" {
			return fmt.Sprintf("did you mean `%s`?", meant)
		}
	}
	return ""
}
