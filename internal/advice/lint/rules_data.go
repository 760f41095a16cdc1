package lint

import "github.com/cspc-lang/cspc/lang/diag"

const (
	readsJSON  = "data \"week.json\"\nparam days\nvar x, y in 1..days\nconstraint x != y\n"
	readsHours = "enum Nurse = {ana, bo}\nparam hours[Nurse] = csv(\"hours.csv\", \"Hours\")\nvar on in Nurse\nmaximize hours[on]\n"
	readsCSV   = "table legs = csv(\"legs.csv\", \"from\", \"to\")\nvar x, y in 1..9\nconstraint (x, y) in legs\n"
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
		Doc:     "A value is a number, a truth value, a string that names an enum member, a list of values, or an object keyed by the members of an index set. A cell must not hold an error or a formula without a value.",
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
		Summary: "A sheet has no column with the given heading, or has two.",
		Doc:     "Headings match whatever their case and the spaces around them, and may stand below a title.",
		Example: Example{Model: readsCSV, DataName: "legs.csv", Data: "from,dest\n1,2\n"},
	},
	{
		Code: "ambiguous-cell", Severity: diag.Error,
		Summary: "A cell or a row of a sheet could be read in more than one way.",
		Doc:     "An empty cell, a number such as `1,234` and a row with more cells than headings are never guessed at.",
		Example: Example{Model: readsCSV, DataName: "legs.csv", Data: "from,to\n1,2\n3,\n"},
	},
	{
		Code: "ambiguous-sheet", Severity: diag.Info,
		Summary: "A sheet is read in one way, but may have been meant in another.",
		Doc: "With no heading named, its shape may not tell a title from the headings, or the headings from a row of data. The message says how it is read, " +
			"and the commands that solve show it too. " +
			"Name the headings or, if that reading is right, put the `csp:ignore` comment on the statement.",
		Example: Example{
			Model:    "enum Town = csv(\"towns.csv\")\nvar from, to in Town\nconstraint from != to\n",
			DataName: "towns.csv", Data: "Depots\n\nYork\nLeeds\n",
		},
	},
	{
		Code: "row-of-totals", Severity: diag.Info,
		Summary: "The last row of a sheet is called a total.",
		Doc:     "It is left out if one of its numbers is the sum of those above, and otherwise read as data. The message says which.",
		Example: Example{Model: readsHours, DataName: "hours.csv", Data: "Name,Hours\nana,40\nbo,10\nTotal,50\n"},
	},
	{
		Code: "sheet-label", Severity: diag.Error,
		Summary: "The labels of a sheet's rows or columns, or the keys of a JSON object, do not match the param's index set.",
		Doc:     "Each member needs one row, and each row a member. With `blank: value`, a member may go without.",
		Example: Example{Model: readsHours, DataName: "hours.csv", Data: "Name,Hours\nbo,10\nanna,40\n"},
	},
	{
		Code: "unmatched-labels", Severity: diag.Warning,
		Summary: "A sheet is read by position, although it has a column that looks like labels.",
		Doc: "If the rows are in another order than the index set, each value goes to the wrong member. Name the column with `key: \"heading\"`. " +
			"If position is what you mean, put the `csp:ignore` comment on the param. Where the column may well be there for another reason, this is only information.",
		Example: Example{Model: readsHours, DataName: "hours.csv", Data: "Hours,Who\n10,bo\n40,ana\n"},
	},
	{
		Code: "similar-members", Severity: diag.Warning,
		Summary: "Two members from a sheet differ only in case or spacing.",
		Doc:     "They count as two, which is seldom what was meant. If it is, put the `csp:ignore` comment on the enum.",
		Example: Example{
			Model:    "enum City = csv(\"depots.csv\", \"city\")\nvar from, to in City\nconstraint from != to\n",
			DataName: "depots.csv", Data: "city\nYork\nLeeds\nYORK\n",
		},
	},
	{
		Code: "date-serial", Severity: diag.Warning,
		Summary: "A column of plain numbers seems to be a spreadsheet's serial numbers for dates.",
		Doc:     "Without its format a date is only a number, some 25,000 more than the day number that a model would have for it. In a model that has no dates, this is only information.",
		Example: Example{
			Model:    "param due = csv(\"jobs.csv\", \"due\")\nvar end in day(\"2027-01-01\")..day(\"2027-03-31\")\nconstraint end <= due[1]\n",
			DataName: "jobs.csv", Data: "due\n46391\n",
		},
	},
	{
		Code: "unordered-dates", Severity: diag.Warning,
		Summary: "The order of an enum is used, and its members are dates that are out of order.",
		Doc:     "Members are ordered as they are given, whatever they look like, so `<` here does not mean earlier.",
		Example: Example{Model: "enum Day = {\"2027-01-05\", \"2027-01-04\"}\nvar dig, pour in Day\nconstraint dig < pour\n"},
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
