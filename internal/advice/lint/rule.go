package lint

import (
	"cmp"
	"slices"

	"github.com/cspc-lang/cspc/lang/diag"
)

// A Rule is a diagnostic code with its documentation, and for a lint the check that finds it.
type Rule struct {
	Code     string
	Severity diag.Severity // the highest that it has
	Summary  string        // one line
	Doc      string        // Markdown
	Example  Example
	Retired  bool // nothing gives it any more, but comments and settings may still name it

	check       func(*pass)
	needs       need
	anyLanguage bool // it applies to XCSP3 as well
}

// An Example is a model that draws a diagnostic.
type Example struct {
	Model          string
	DataName, Data string // a file beside the model, if it needs one
	Command        string // that shows the diagnostic, if "check" does not
}

// A need is what a lint works on.
type need uint8

const (
	unrolled  need = iota
	tree           // so it runs without the model's data
	reasoning      // a budget of search or tabulation
)

// lints are the rules that this package checks, in the order in which they run.
var lints []*Rule

// Rules lists every diagnostic that cspc can give, by code.
var Rules []Rule

// The lists are filled late because a lint consults them.
func init() {
	lints = []*Rule{
		&unknownIgnore, &unusedDeclaration, &unusedKey, &unconstrainedVariable, &emptyDomain, &emptyLoop,
		&flattenedTuples, &unquotedDate, &repeatedVariable, &alwaysFalse, &alwaysTrue, &idlePreference, &duplicateConstraint,
		&contradiction, &impliedConstraint, &deadRow, &deadValue,
	}
	Rules = slices.Concat(textRules, meaningRules, dataRules, structureRules, solvingRules)
	for _, rule := range lints {
		Rules = append(Rules, *rule)
	}
	slices.SortFunc(Rules, func(a, b Rule) int { return cmp.Compare(a.Code, b.Code) })
}

// Lookup returns the rule that has a code, or nil.
func Lookup(code string) *Rule {
	at, found := slices.BinarySearchFunc(Rules, code, func(r Rule, code string) int { return cmp.Compare(r.Code, code) })
	if !found {
		return nil
	}
	return &Rules[at]
}
