// Package cli is the cspc command: its flags, its printing and its exit codes.
// Each command is a struct that kong fills from the command line, in a file of its own.
package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"reflect"
	"strings"
	"syscall"
	"time"

	"github.com/alecthomas/kong"

	"github.com/cspc-lang/cspc/internal/util/version"
)

type commands struct {
	Run     runCommand     `cmd:"" group:"solve" help:"Find a solution, or the best one."`
	Count   countCommand   `cmd:"" group:"solve" help:"Count the solutions exactly."`
	Explain explainCommand `cmd:"" group:"solve" help:"Show which constraints conflict."`
	Relax   relaxCommand   `cmd:"" group:"solve" help:"Give up as little as possible to have a solution."`
	Values  valuesCommand  `cmd:"" group:"solve" help:"Show the values that each variable can still take."`
	Verify  verifyCommand  `cmd:"" group:"solve" help:"Judge a given solution."`

	Analyze analyzeCommand `cmd:"" group:"understand" help:"Report the structure, and the plan for solving."`
	Graph   graphCommand   `cmd:"" group:"understand" help:"Draw the structure."`
	Windows windowsCommand `cmd:"" group:"understand" help:"Show the earliest and latest value of each time point."`

	Check checkCommand `cmd:"" group:"maintain" help:"Lint models, and show their structure."`
	Test  testCommand  `cmd:"" group:"maintain" help:"Judge every expect statement."`
	Fmt   fmtCommand   `cmd:"" group:"maintain" help:"Format models in place."`

	Convert    convertCommand    `cmd:"" group:"other" help:"Write a model as .csp or as MiniZinc."`
	MiniZinc   minizincCommand   `cmd:"" name:"minizinc" group:"other" help:"Be a solver for MiniZinc."`
	Completion completionCommand `cmd:"" group:"other" help:"Print a completion script for bash, zsh or fish."`

	Version    kong.VersionFlag `help:"Print the version."`
	CPUProfile string           `name:"cpu-profile" hidden:"" placeholder:"FILE"`
}

var groups = []kong.Group{
	{Key: "solve", Title: "Solve a model:"},
	{Key: "understand", Title: "Understand a model:"},
	{Key: "maintain", Title: "Keep models in order:"},
	{Key: "other", Title: "Other commands:"},
}

// An exitCode is an error that has been reported already.
type exitCode int

func (e exitCode) Error() string { return fmt.Sprint("exit code ", int(e)) }

const (
	exitNegative exitCode = 1 // the answer is no: unsatisfiable, not clean, not met
	exitFailure  exitCode = 2
	exitStopped  exitCode = 3
)

// Main runs cspc on the process's standard streams and returns its exit code.
func Main(args []string) int {
	tuneHeap()
	con := newConsole()
	code := con.conclude(execute(con, args))
	if err := con.out.Flush(); err != nil {
		return con.conclude(fmt.Errorf("cannot write the output: %w", err))
	}
	return code
}

func execute(con *console, args []string) error {
	var all commands
	parser, err := kong.New(&all,
		kong.Name("cspc"),
		kong.Bind(con),
		kong.TypeMapper(reflect.TypeFor[time.Duration](), kong.MapperFunc(decodeDuration)),
		kong.IgnoreFields(otherCommands(args)...),
		kong.Description("Check, analyse and solve constraint models.\n\nTo start: cspc run model.csp"),
		kong.ExplicitGroups(groups),
		kong.ConfigureHelp(kong.HelpOptions{Compact: true, WrapUpperBound: 110}),
		kong.Vars{"version": "cspc " + version.String(), "methods": methodNames()},
	)
	if err != nil {
		return err
	}
	switch {
	case len(args) == 0:
		parser.Stdout, parser.Exit = con.errOut, func(int) { os.Exit(int(exitFailure)) }
		args = []string{"--help"}
	case args[0] == "help":
		args = append(args[1:], "--help")
	}
	parsed, err := parser.Parse(args)
	if err != nil {
		return usageError(err, args)
	}
	stopProfile, err := startProfile(all.CPUProfile)
	if err != nil {
		return err
	}
	defer stopProfile()

	// The first Ctrl-C stops the work and lets the best so far be printed. A second one kills.
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	context.AfterFunc(ctx, stop)
	parsed.BindTo(ctx, (*context.Context)(nil))
	return parsed.Run(con)
}

// otherCommands returns a pattern for the commands that args do not name, since building them all takes longer than a small model does.
func otherCommands(args []string) []string {
	var others []string
	named := false
	for field := range reflect.TypeFor[commands]().Fields() {
		if _, isCommand := field.Tag.Lookup("cmd"); isCommand && len(args) > 0 && strings.ToLower(field.Name) == args[0] {
			named = true
		} else if isCommand {
			others = append(others, field.Name)
		}
	}
	if !named || args[0] == "completion" {
		return nil
	}
	return []string{`^commands\.(` + strings.Join(others, "|") + `)$`}
}

func usageError(err error, args []string) error {
	help := "cspc --help"
	var parse *kong.ParseError
	if errors.As(err, &parse) && parse.Context.Selected() != nil {
		help = parse.Context.Selected().FullPath() + " --help"
	} else if strings.HasSuffix(args[0], ".csp") {
		return fmt.Errorf("name a command first, as in `cspc run %s`", args[0])
	}
	return fmt.Errorf("%w\nSee `%s`", err, help)
}

// decodeDuration replaces kong's own, whose message does not say how a time is written.
func decodeDuration(ctx *kong.DecodeContext, target reflect.Value) error {
	var text string
	if err := ctx.Scan.PopValueInto("time", &text); err != nil {
		return err
	}
	duration, err := time.ParseDuration(text)
	if err != nil {
		return fmt.Errorf("expected a time with its unit, such as 10s or 2m, but got %q", text)
	}
	target.SetInt(int64(duration))
	return nil
}
