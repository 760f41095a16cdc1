package report

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/cspc-lang/cspc/internal/file/text"
)

// A Format is a file's ending.
type Format string

// The formats of a saved answer.
const (
	JSON     Format = ".json"
	CSV      Format = ".csv"
	Workbook Format = ".xlsx"
	Page     Format = ".html"
)

// FormatOf returns the format that a file's name asks for.
func FormatOf(path string) (Format, error) {
	switch format := Format(strings.ToLower(filepath.Ext(path))); format {
	case JSON, CSV, Workbook, Page:
		return format, nil
	}
	return "", fmt.Errorf("the name %s must end in .json, .csv, .xlsx or .html", path)
}

// RequireNoInput fails if path is one of the inputs, by whatever name.
func RequireNoInput(path string, inputs []string) error {
	target, err := os.Stat(path)
	if err != nil {
		return nil // whatever is wrong with it, it was not read
	}
	for _, input := range inputs {
		if source, err := os.Stat(input); err == nil && os.SameFile(source, target) {
			return fmt.Errorf("%s is one of this run's inputs, so the answer must go to another file", path)
		}
	}
	return nil
}

// Save replaces a file with the document, atomically, in the format of its ending. Each command has JSON of its own,
// which writeJSON writes. An answer without a solution has nothing for a sheet, so it leaves such a file unsaved.
func (d *Document) Save(path string, writeJSON func(io.Writer) error) (saved bool, err error) {
	format, err := FormatOf(path)
	if err != nil || d.solution == nil && (format == CSV || format == Workbook) {
		return false, err
	}
	write := map[Format]func(io.Writer) error{JSON: writeJSON, CSV: d.writeCSVFile, Workbook: d.WriteWorkbook, Page: d.WritePage}[format]
	var content bytes.Buffer
	if err := write(&content); err != nil {
		return false, fmt.Errorf("cannot write %s: %w", path, err)
	}
	err = text.WriteFile(path, content.Bytes())
	return err == nil, err
}
