package answer

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"

	"github.com/cspc-lang/cspc/internal/file/text"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/output/report"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/util/wording"
)

// Exports say what can be exported of an answer. The worker saves every format at once,
// since only it has the model as it was solved, and an export is then a copy.
type Exports struct {
	Tables []string `json:"tables,omitzero"` // the names that CSV can hold; none if nothing can be exported
	Inputs []string `json:"-"`               // the files that an export must not replace
}

// tablesOf returns the names of the outputs and then of the variables, as far as a person would choose among them.
func tablesOf(model *ground.Model) (names []string) {
	const mostTables = 200
	for _, output := range model.Outputs {
		names = append(names, output.Name)
	}
	for _, d := range model.Declarations {
		if len(names) < mostTables && !slices.Contains(names, d.Name) {
			names = append(names, d.Name)
		}
	}
	return names
}

func savedAs(folder string, format report.Format, table int) string {
	return filepath.Join(folder, fmt.Sprint(table, format))
}

// SaveExports writes the answer's solution, if it has one, in each format.
func (a *Answer) SaveExports(folder string) error {
	if a.document == nil || folder == "" {
		return nil
	}
	failure := os.MkdirAll(folder, 0o700)
	save := func(format report.Format, table int) {
		path := savedAs(folder, format, table)
		_, err := a.document.Save(path, func(w io.Writer) error {
			return json.NewEncoder(w).Encode(struct {
				Status engine.Status `json:"status"`
				report.Keys
			}{a.Status, a.document.Keys()})
		})
		if err != nil { // as of a table too large for a workbook, which matters only to whoever asks for one
			failure = errors.Join(failure, os.WriteFile(path+refusedMark, []byte(err.Error()), 0o600))
		}
	}
	for _, format := range []report.Format{report.Page, report.Workbook, report.JSON} {
		save(format, 0)
	}
	for i, name := range a.Tables {
		a.document.Show([]string{name})
		save(report.CSV, i)
	}
	return failure
}

// SavedSolution returns the export in a folder that is best read back: the workbook has labels, and so outlasts a change in the order of members.
func SavedSolution(folder string) string {
	workbook := savedAs(folder, report.Workbook, 0)
	if _, err := os.Stat(workbook); err != nil {
		return savedAs(folder, report.JSON, 0)
	}
	return workbook
}

// refusedMark ends the name of a file that holds why an export could not be made.
const refusedMark = ".refused"

// Copy writes an export from the folder where it was saved, in the format of the path's ending. CSV holds one table, by default the first.
func (e Exports) Copy(folder, table, path string) error {
	format, err := report.FormatOf(path)
	if err := errors.Join(err, report.RequireNoInput(path, e.Inputs)); err != nil {
		return err
	}
	at := 0
	if format == report.CSV && table != "" {
		at = slices.Index(e.Tables, table)
		if at < 0 {
			return fmt.Errorf("the solution has no table `%s`; it has %s", table, wording.Few(e.Tables, 10))
		}
	}
	saved := savedAs(folder, format, at)
	if reason, err := os.ReadFile(saved + refusedMark); err == nil {
		return errors.New(string(reason))
	}
	content, err := os.ReadFile(saved)
	if err != nil {
		return err
	}
	return text.WriteFile(path, content)
}
