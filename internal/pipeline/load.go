// Package pipeline does each of cspc's jobs, once. The command calls it for all of them, as the library and the
// language server do for those that solve. Each adds only its own ways of taking options and showing answers.
//
// Load turns text and data into a Model, whose methods are the jobs. A job that its meter stops is no failure:
// it returns what it has, with the reason in the answer's Stop. A failure that is about a place in the model
// wraps a diag.Diagnostic.
package pipeline

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/cspc-lang/cspc/internal/advice/lint"
	"github.com/cspc-lang/cspc/internal/check/load"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/syntax/unparse"
	"github.com/cspc-lang/cspc/lang/ast"
	"github.com/cspc-lang/cspc/lang/diag"
)

// A Model is a valid model with its data. It is safe for concurrent use.
type Model struct {
	*ground.Model
	Loaded *load.Result
	// Warnings are what anyone who runs the model should hear of, such as a data key that it does not know.
	Warnings []diag.Diagnostic

	spaces *spaces // shared with the models that Assume makes of this one
}

// An InvalidError says why a model cannot be run. Its diagnostics include the warnings.
type InvalidError struct {
	Diagnostics []diag.Diagnostic
}

func (e *InvalidError) Error() string {
	lines := make([]string, len(e.Diagnostics))
	for i, d := range e.Diagnostics {
		lines[i] = d.Error()
	}
	return strings.Join(lines, "\n")
}

// Load checks a model's text and data. If either is faulty, or data is missing, the error is an *InvalidError.
func Load(ctx context.Context, file *diag.File, options load.Options) (*Model, error) {
	loaded, err := load.Source(ctx, file, options)
	if err != nil {
		return nil, err
	}
	return Accept(loaded)
}

// Accept is Load for a caller that has use for a faulty model too, and so has called load itself.
func Accept(loaded *load.Result) (*Model, error) {
	// A misspelt key would otherwise leave a default in force without a word.
	diagnostics := append(loaded.Faults(), lint.Unsilenced(loaded)...)
	for _, key := range loaded.UnusedKeys {
		diagnostics = append(diagnostics, key.Diagnostic())
	}
	if loaded.Model == nil {
		return nil, &InvalidError{diagnostics}
	}
	return &Model{Model: loaded.Model, Loaded: loaded, Warnings: diagnostics, spaces: &spaces{}}, nil
}

// Print gives a tree that a program built a text, so that diagnostics and conflicts have lines to point at.
func Print(ctx context.Context, tree *ast.File) (file *diag.File, err error) {
	if tree == nil || len(tree.Incomplete) > 0 {
		return nil, errors.New("the syntax tree is incomplete")
	}
	defer func() {
		// Only a node that lacks a part, which the parser never makes, can cause this.
		if cause := recover(); cause != nil {
			file, err = nil, fmt.Errorf("the syntax tree is malformed: %v", cause)
		}
	}()
	file = &diag.File{Name: "<tree>"}
	if tree.Source != nil {
		file.Name = tree.Source.Name
	}
	file.Text, err = unparse.File(ctx, tree, nil)
	if fault, located := errors.AsType[diag.Diagnostic](err); located {
		return nil, &InvalidError{[]diag.Diagnostic{fault}}
	}
	return file, err
}
