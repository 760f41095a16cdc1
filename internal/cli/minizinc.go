package cli

import (
	"fmt"
	"os"
	"path/filepath"

	"github.com/cspc-lang/cspc/internal/formats/flatzinc"
	"github.com/cspc-lang/cspc/internal/util/version"
)

type minizincCommand struct {
	Install installCommand `cmd:"" help:"Make cspc a solver that MiniZinc can use."`
	Solve   fznCommand     `cmd:"" help:"Solve FlatZinc, with the flags and output that MiniZinc expects."`
}

type installCommand struct {
	Dir string `arg:"" optional:"" help:"Where to write the solver's configuration and library (default: your own folder of MiniZinc solvers)."`
}

func (*installCommand) Help() string {
	return `The configuration names this program by its path, so install again after moving or upgrading it.

Example:

    cspc minizinc install
    minizinc --solver cspc model.mzn data.dzn`
}

func (c *installCommand) Run(con *console) error {
	folder, err := c.folder()
	if err != nil {
		return err
	}
	program, err := os.Executable()
	if err != nil {
		return err
	}
	files, err := flatzinc.SolverFiles(program, version.String())
	if err != nil {
		return err
	}
	if err := os.MkdirAll(filepath.Join(folder, flatzinc.LibraryFolder), 0o755); err != nil {
		return err
	}
	for name, content := range files {
		if err := os.WriteFile(filepath.Join(folder, filepath.FromSlash(name)), content, 0o644); err != nil {
			return err
		}
	}
	fmt.Fprintf(con.out, "Wrote %s and its library.\n", filepath.Join(folder, flatzinc.ConfigurationFile))
	if c.Dir != "" {
		fmt.Fprintf(con.out, "Unless MiniZinc already looks there, add %s to MZN_SOLVER_PATH.\n", folder)
	}
	fmt.Fprintln(con.out, "To use it: minizinc --solver cspc model.mzn data.dzn")
	return nil
}

func (c *installCommand) folder() (string, error) {
	if c.Dir != "" {
		return filepath.Abs(c.Dir)
	}
	home, err := os.UserHomeDir()
	return filepath.Join(home, ".minizinc", "solvers"), err
}
