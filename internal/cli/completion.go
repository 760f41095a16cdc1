package cli

import (
	"embed"
	"strings"
	"text/template"

	"github.com/alecthomas/kong"
)

//go:embed completion
var completionScripts embed.FS

type completionCommand struct {
	Shell string `arg:"" enum:"bash,zsh,fish" help:"One of bash, zsh or fish."`
}

func (*completionCommand) Help() string {
	return `Add one of these to your shell's start-up file:

    source <(cspc completion bash)
    source <(cspc completion zsh)
    cspc completion fish | source`
}

// A word is a command or a flag, as a shell needs to know it.
type word struct {
	Name, Short, Help string
	TakesValue        bool
	TakesFile         bool
	Choices           string // for its value or argument, with spaces between
	Flags             []word
}

// Run fills in the shell's script from the command line's own grammar, so that the two cannot drift apart.
func (c *completionCommand) Run(con *console, parsed *kong.Context) error {
	var all []word
	for _, command := range parsed.Model.Children {
		entry := word{Name: command.Name, Help: plainHelp(command.Help), Choices: firstWords(command)}
		for _, flag := range append(command.Flags, parsed.Model.HelpFlag) {
			option := word{Name: flag.Name, Help: plainHelp(flag.Help), TakesValue: !flag.IsBool(), TakesFile: flag.PlaceHolder == "FILE", Choices: allowedValues(flag.Value)}
			if flag.Short != 0 {
				option.Short = string(flag.Short)
			}
			entry.Flags = append(entry.Flags, option)
		}
		all = append(all, entry)
	}
	script, err := template.ParseFS(completionScripts, "completion/cspc."+c.Shell)
	if err != nil {
		return err
	}
	return script.Execute(con.out, all)
}

// firstWords returns what may follow a command: its own commands, or the choices for its argument.
func firstWords(command *kong.Node) string {
	if len(command.Children) == 0 {
		return allowedValues(command.Positional[0])
	}
	var names []string
	for _, child := range command.Children {
		names = append(names, child.Name)
	}
	return strings.Join(names, " ")
}

func allowedValues(value *kong.Value) string {
	if value.Enum == "" {
		return ""
	}
	return strings.Join(value.EnumSlice(), " ")
}

// plainHelp returns the first sentence of a help text, without what a shell would need quoted.
func plainHelp(help string) string {
	sentence, _, _ := strings.Cut(help, ". ")
	return strings.NewReplacer("'", "’", "[", "(", "]", ")", ":", ",", `\`, "").Replace(strings.TrimSuffix(sentence, "."))
}
