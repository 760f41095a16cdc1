package lint

import "github.com/cspc-lang/cspc/lang/diag"

const (
	readsJSON = "data \"week.json\"\nparam days\nvar x, y in 1..days\nconstraint x != y\n"
	readsCSV  = "table legs = csv(\"legs.csv\", \"from\", \"to\")\nvar x, y in 1..9\nconstraint (x, y) in legs\n"
)

// dataRules are the faults in a model's data.
var dataRules = []Rule{
	{
		Code: "include-file", Severity: diag.Error,
		Summary: "A file that the model includes cannot be read, or is no model.",
		Doc:     "The path starts from the folder of the file that has the `include` statement.",
		Example: Example{Model: "include \"staff.json\"\n"},
	},
	{
		Code: "include-cycle", Severity: diag.Error,
		Summary: "A file includes itself, directly or by way of others.",
		Doc:     "Move what the files share into one that includes none of them. To include one file twice is no error: it is read once.",
		Example: Example{Model: "include \"model.csp\"\n"},
	},
	{
		Code: "data-syntax", Severity: diag.Error,
		Summary: "A data file is not valid JSON or CSV.",
		Doc:     "The message points into the data file.",
		Example: Example{Model: readsJSON, DataName: "week.json", Data: "{\"days\": 7,}\n"},
	},
	{
		Code: "data-value", Severity: diag.Error,
		Summary: "A data file has a value that no param can take.",
		Doc:     "A value is a number, a truth value, a string that names an enum member, or a list of values.",
		Example: Example{Model: readsJSON, DataName: "week.json", Data: "{\"days\": null}\n"},
	},
	{
		Code: "repeated-key", Severity: diag.Error,
		Summary: "A JSON file gives one key twice.",
		Doc:     "Neither value is taken, since nothing says which is meant.",
		Example: Example{Model: readsJSON, DataName: "week.json", Data: "{\"days\": 5, \"days\": 7}\n"},
	},
	{
		Code: "csv-column", Severity: diag.Error,
		Summary: "A CSV file has no column with the given heading, or has two.",
		Doc:     "Headings match whatever their case and the spaces around them, and may stand below a title.",
		Example: Example{Model: readsCSV, DataName: "legs.csv", Data: "from,dest\n1,2\n"},
	},
	{
		Code: "ambiguous-cell", Severity: diag.Error,
		Summary: "A CSV cell or row could be read in more than one way.",
		Doc:     "An empty cell, a number such as `1,234` and a row with more cells than headings are never guessed at.",
		Example: Example{Model: readsCSV, DataName: "legs.csv", Data: "from,to\n1,2\n3,\n"},
	},
	{
		Code: "data-file", Severity: diag.Error,
		Summary: "A data file cannot be read.",
		Doc:     "Its path is relative to the model's file.",
		Example: Example{Model: readsJSON},
	},
	{
		Code: "fixed-enum", Severity: diag.Error,
		Summary: "Data gives members to an enum that the model writes out.",
		Doc:     "Remove the key, or declare just `enum Name` to take the members from data.",
		Example: Example{Model: "data \"staff.json\"\nenum Nurse = {ana, bo}\nvar on in Nurse\n", DataName: "staff.json", Data: "{\"Nurse\": [\"cy\"]}\n"},
	},
	{
		Code: "missing-data", Severity: diag.Info,
		Summary: "No data gives a value that the model needs.",
		Doc:     "`cspc check` and the editor go as far as they can without it. For the commands that solve or analyse, it is an error.",
		Example: Example{Model: "param n\nvar x[1..n] in 1..n\nconstraint alldifferent(x)\n"},
	},
}
