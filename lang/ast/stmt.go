// Package ast is the syntax tree of the .csp language.
//
// A tree parsed from a faulty file is still whole: a missing or malformed
// expression is a [Bad], and a missing name is an empty [Name].
// Later releases may add kinds of node, and fields to those here.
package ast

import "github.com/cspc-lang/cspc/lang/diag"

// A Node is a part of a syntax tree.
type Node interface {
	Span() diag.Span
}

// At is embedded in every node, and holds the text that the node covers.
type At diag.Span

// Span returns the text that the node covers.
func (a At) Span() diag.Span { return diag.Span(a) }

// A File is a parsed model.
type File struct {
	Source     *diag.File
	Statements []Stmt
	Comments   []diag.Span // each from its "#" to the end of its line, in order
	// Incomplete holds the statements in which the parser lost its way. Of a loop, it speaks of the head alone.
	Incomplete map[Stmt]bool
}

// A Stmt is a statement.
type Stmt interface {
	Node
	stmt()
}

// Param is "param name[indices] = value". Value is nil when it is left to data.
type Param struct {
	At
	Name    *Name
	Indices []*Index
	Value   Expr
}

// An Index is one dimension of a declared array: "set" or "name in set".
type Index struct {
	At
	Name *Name // may be nil
	Set  Expr
}

// Data is `data "file.json"`. Path is a [String].
type Data struct {
	At
	Path Expr
}

// Enum is "enum name = members". Members is a [Set] of names and strings,
// a [Call] of csv, or nil when the members come from data.
type Enum struct {
	At
	Name    *Name
	Members Expr
}

// Domain is "domain name = value".
type Domain struct {
	At
	Name  *Name
	Value Expr
}

// Table is "table name = value".
type Table struct {
	At
	Name  *Name
	Value Expr
}

// Var is "var items in domain".
type Var struct {
	At
	Items  []*VarItem
	Domain Expr
}

// A VarItem is one variable or array of a [Var].
type VarItem struct {
	At
	Name    *Name
	Indices []*Index
}

// Def is "def name(params) = body".
type Def struct {
	At
	Name   *Name
	Params []*Name
	Body   Expr
}

// Constraint is "constraint label: expr".
type Constraint struct {
	At
	Label *Name // may be nil
	Expr  Expr
}

// Prefer is "prefer label: expr penalty cost".
type Prefer struct {
	At
	Label   *Name // may be nil
	Expr    Expr
	Penalty Expr // may be nil
}

// Assert is "assert label: expr".
type Assert struct {
	At
	Label *Name // may be nil
	Expr  Expr
}

// For is "for generators { body }".
type For struct {
	At
	Generators []*Generator
	Body       []Stmt
}

// A Generator is "pattern in source where condition", in a loop or a comprehension.
type Generator struct {
	At
	Pattern Expr // a Name, a Wildcard or a Tuple of patterns
	Source  Expr
	Where   Expr // may be nil
}

// Objective is "minimize expr" or "maximize expr".
type Objective struct {
	At
	Maximize bool
	Expr     Expr
}

// Expect is `expect measure op value with "data"`.
type Expect struct {
	At
	Measure *Name
	Op      Op
	Value   Expr
	With    Expr // a String; may be nil
}

// Output is "output name = value", "output name[indices] = value" or "output name(headings) = value".
type Output struct {
	At
	Name     *Name
	Indices  []*Index
	Headings []Expr // names and strings
	Value    Expr
}

// Include is `include "file.csp"`. Path is a [String].
type Include struct {
	At
	Path Expr
}

func (*Param) stmt()      {}
func (*Data) stmt()       {}
func (*Enum) stmt()       {}
func (*Domain) stmt()     {}
func (*Table) stmt()      {}
func (*Var) stmt()        {}
func (*Def) stmt()        {}
func (*Constraint) stmt() {}
func (*Prefer) stmt()     {}
func (*Assert) stmt()     {}
func (*Output) stmt()     {}
func (*Include) stmt()    {}
func (*For) stmt()        {}
func (*Objective) stmt()  {}
func (*Expect) stmt()     {}
