package cli

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/output/report"
)

// showFlag is that of the commands that print values.
type showFlag struct {
	Show []string `placeholder:"A,B" help:"Show only these variables or outputs."`
}

// check fails, before any solving, on a name that the model lacks, or if CSV is wanted of more than one.
func (f *showFlag) check(model *ground.Model, csv bool) error {
	shown, err := report.Shown(model, f.Show)
	if err != nil {
		return fmt.Errorf("--show: %w", err)
	}
	if err := report.RequireOne(shown); csv && err != nil {
		return fmt.Errorf("%w; choose one with --show", err)
	}
	return nil
}

// document returns the document of a solution, which may be nil, and reports what is wrong with its outputs.
func (f *showFlag) document(j *job, solution *ground.Solution) *report.Document {
	document := j.model.Report(solution)
	j.complain(document.Warnings[len(j.model.Warnings):])
	document.Show(f.Show)
	return document
}

// outFlag is that of the commands whose answers can be saved.
type outFlag struct {
	Out []string `sep:"none" placeholder:"FILE" help:"Also write the answer to a .json, .csv, .xlsx or .html file. Repeats."`
}

func (f *outFlag) Validate() error {
	for _, path := range f.Out {
		if _, err := report.FormatOf(path); err != nil {
			return fmt.Errorf("--out: %w", err)
		}
	}
	return nil
}

func (f *outFlag) wantsCSV() bool {
	return slices.ContainsFunc(f.Out, func(path string) bool {
		format, _ := report.FormatOf(path)
		return format == report.CSV
	})
}

// guardInputs fails if a file would replace the model, its data, or one of the command's other inputs.
func (f *outFlag) guardInputs(j *job, others ...string) error {
	for _, path := range f.Out {
		if err := report.RequireNoInput(path, slices.Concat(j.model.Loaded.Files, others)); err != nil {
			return fmt.Errorf("--out: %w", err)
		}
	}
	return nil
}

// save writes each file that it can. Call it after printing, so that a failure loses nothing.
func (f *outFlag) save(con *console, document *report.Document, writeJSON func(io.Writer) error) error {
	var failures []error
	for _, path := range f.Out {
		con.out.Flush()
		saved, err := document.Save(path, writeJSON)
		if err == nil && !saved {
			fmt.Fprintf(con.errOut, "cspc: %s was not written, since there is no solution to put in it\n", path)
		}
		failures = append(failures, err)
	}
	if err := errors.Join(failures...); err != nil {
		return exitCode(con.conclude(err))
	}
	return nil
}
