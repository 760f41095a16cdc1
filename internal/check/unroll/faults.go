package unroll

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cspc-lang/cspc/lang/ast"
	"github.com/cspc-lang/cspc/lang/diag"
)

// CodeDataFile is a code that other packages report too.
const CodeDataFile = "data-file"

const (
	codeType          = "type-mismatch"
	codeNotConstant   = "not-constant"
	codeArguments     = "wrong-arguments"
	codeArgumentValue = "argument-value"
	codeShape         = "wrong-shape"
	codeIndex         = "index-out-of-range"
	codeZeroDivisor   = "division-by-zero"
	codeInexact       = "inexact-division"
	codeOverflow      = "overflow"
	codeEmpty         = "empty-aggregate"
	codeInfinite      = "infinite-set"
	codeNoMember      = "unknown-member"
	codeAmbiguous     = "ambiguous-member"
	codeMisplaced     = "misplaced-statement"
	codeAssertion     = "failed-assertion"
	codeUnbounded     = "unbounded-variable"
	codeReal          = "misplaced-real"
	codeDataValue     = "data-value"
)

const (
	maxErrors      = 1000
	maxSuggestions = 50     // looking for a likely spelling reads every member
	maxRepeats     = 10_000 // a statement that fails this often has no more to tell
)

type faults struct {
	diagnostics []diag.Diagnostic
	reported    map[diag.Location]bool
	recorded    int // repeats included
	repeats     int
	muted       bool

	// A def is expanded, so a fault in the value of an argument counts only if the def goes on to use it.
	deferring int
	deferred  []diag.Diagnostic
}

// A deferral holds the faults of an argument until it is used.
type deferral struct{ problems []diag.Diagnostic }

func (u *unroller) at(node ast.Node) diag.Location {
	return diag.Location{File: u.Tree.Source, Span: node.Span()}
}

func (u *unroller) problem(at ast.Node, code, help, format string, args ...any) diag.Diagnostic {
	return diag.Diagnostic{Location: u.at(at), Code: code, Message: fmt.Sprintf(format, args...), Help: help}
}

// fail reports a fault of type, which counts even in code that does not run.
func (u *unroller) fail(at ast.Node, code, help, format string, args ...any) value {
	return u.report(u.problem(at, code, help, format, args...))
}

// fault reports a fault of value, which counts only in code that runs.
func (u *unroller) fault(at ast.Node, code, help, format string, args ...any) value {
	return u.raise(u.problem(at, code, help, format, args...))
}

// raise is fault for a diagnostic that is made already.
func (u *unroller) raise(problem diag.Diagnostic) value {
	if u.dry == 0 && !u.onlyUndefined(problem.Code) {
		problem.Message += u.circumstances()
		u.release(u.withCalls(problem))
	}
	return value{}
}

func (u *unroller) release(problem diag.Diagnostic) {
	if u.deferring == 0 {
		u.record(problem)
	} else if !slices.ContainsFunc(u.deferred, func(d diag.Diagnostic) bool { return d.Location == problem.Location }) {
		u.spend(stepsPerArray)
		u.deferred = append(u.deferred, problem)
	}
}

// report is fail for a diagnostic that is made already.
func (u *unroller) report(problem diag.Diagnostic) value {
	u.record(u.withCalls(problem))
	return value{}
}

// record keeps the first fault at each place.
func (u *unroller) record(problem diag.Diagnostic) {
	u.recorded++
	switch {
	case u.muted:
	case !u.reported[problem.Location] && len(u.diagnostics) < maxErrors:
		problem.Severity, u.reported[problem.Location] = diag.Error, true
		u.diagnostics = append(u.diagnostics, problem)
	default:
		u.repeats++
		if u.repeats > maxRepeats {
			panic(abandoned{})
		}
	}
}

func (u *unroller) withCalls(problem diag.Diagnostic) diag.Diagnostic {
	const mostShown = 3
	for i, call := range slices.Backward(u.calls) {
		if i == 0 || len(u.calls)-i < mostShown {
			problem.Related = append(problem.Related, diag.Note{Location: u.at(call), Message: fmt.Sprintf("in this call of `%s`", call.Func.Text)})
		}
	}
	return problem
}

// circumstances spells the values of the locals in scope, to follow a message.
func (u *unroller) circumstances() string {
	const mostShown = 8
	var parts []string
	for _, symbol := range u.bound {
		if v := u.values[symbol.Index]; v.constant() && !v.collection() && len(parts) < mostShown {
			if part := symbol.Name + " = " + v.text(u.model); !slices.Contains(parts, part) {
				parts = append(parts, part)
			}
		}
	}
	return when(strings.Join(parts, ", "))
}

func when(bindings string) string {
	if bindings == "" {
		return ""
	}
	return " (when " + bindings + ")"
}

// traced adds to a diagnostic the place in data that the value at fault came from, if it did.
func (u *unroller) traced(problem diag.Diagnostic, v value) diag.Diagnostic {
	if place, ok := v.source(); ok && place.File != u.Tree.Source {
		problem.Related = append(problem.Related, diag.Note{Location: place, Message: "the value comes from here"})
	}
	return problem
}

// blamed moves a diagnostic to the place in data that the value at fault came from, if it did.
func (u *unroller) blamed(problem diag.Diagnostic, v value, role string) diag.Diagnostic {
	if place, ok := v.source(); ok && place != problem.Location {
		problem.Related = append(problem.Related, diag.Note{Location: problem.Location, Message: role})
		problem.Location = place
	}
	return problem
}

// mismatch reports that v is not what was wanted, unless its type is unknown.
func (u *unroller) mismatch(v value, at ast.Node, wanted, help string) value {
	if v.kind == kindAny {
		return v
	}
	problem := u.problem(at, codeType, help, "expected %s, found %s", wanted, article(v.typeName()))
	if u.cellMismatch(&problem, v, wanted) {
		return u.report(problem)
	}
	if from := v.origin(); v.kind == kindWord && from != nil && len(from.names.members) == 0 {
		problem.Message, problem.Help = fmt.Sprintf("expected %s, found the string %s", wanted, from.quoted()), ""
		if isDate(from.names.text) {
			problem.Help = "for a date as a number, write `day(...)` around it"
		} else if looksNumeric(from.names.text) {
			problem.Help = unquoteHelp
		}
		return u.report(u.blamed(problem, v, "it is used here"))
	}
	return u.report(u.traced(problem, v))
}

const unquoteHelp = "if it is a number, write it without quotes"

func looksNumeric(text string) bool { return text != "" && strings.Trim(text, "-.0123456789") == "" }

// needConstant returns v, unless it is written with variables.
func (u *unroller) needConstant(v value, at ast.Node, what, help string) value {
	if !v.variable {
		return v
	}
	return u.fail(at, codeNotConstant, help, "%s must be constant, but this depends on a variable", what)
}

func (u *unroller) overflow(at ast.Node) value {
	return u.fault(at, codeOverflow, "", "the result does not fit in 64 bits")
}
