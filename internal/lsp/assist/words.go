// Package assist holds the editor features that need only a model's syntax,
// and so work on a half-typed file and without its data.
package assist

// A word is a keyword or a measure, with its documentation in Markdown.
type word struct {
	form    string // how it is written
	doc     string
	snippet string // of a statement
}

var keywords = map[string]word{
	"param": {"param name = value\nparam name\nparam name[Index, …] = value",
		"A constant: a number, truth value, enum member, list, set or table. Data may override its value, and must give one if it has none.",
		"param ${1:name} = ${0:value}"},
	"data": {`data "file.json"`,
		"The model's default data, relative to the model file: a JSON object with a key for each `param` or `enum`.",
		`data "$1"`},
	"enum": {"enum Name = {a, b, \"any text\"}\nenum Name",
		"New symbols, ordered as written. Without `=`, the members come from data.",
		"enum ${1:Name} = {$0}"},
	"domain": {"domain Name = 1..7", "A named set.", "domain ${1:Name} = ${2:1}..${0:9}"},
	"table": {"table name = {(1, 2), (2, _)}\ntable name = csv(\"file.csv\", \"column\", …)",
		"A named set of rows, for constraints such as `(x, y) in name`.",
		"table ${1:name} = {($0)}"},
	"var": {"var a, b in domain\nvar x[1..n, Enum] in domain",
		"Variables, or arrays of them, for the solver to choose. The domain is `bool`, `int`, `real`, an enum, or a constant range, set or list.",
		"var ${1:name} in $0"},
	"def": {"def name(a, b) = expression",
		"A named expression, expanded where it is called. It cannot call itself.",
		"def ${1:name}($2) = $0"},
	"constraint": {"constraint expression\nconstraint label: expression",
		"Something that must hold in every solution. The label names it in conflicts.",
		"constraint $0"},
	"prefer": {"prefer condition\nprefer label: condition penalty cost",
		"Something that should hold. Each instance that is broken costs its penalty, or 1. What no objective counts with `penalties` is minimized last.",
		"prefer $0"},
	"assert": {"assert condition\nassert label: condition",
		"A check on constants and data. If it is false, that is an error which shows the values.",
		"assert $0"},
	"output": {"output name = value\noutput name[i in Index] = value\noutput name(heading, …) = rows",
		"A value, an array or a table to show. It is worked out from a solution, and changes nothing in the model.",
		"output ${1:name} = $0"},
	"include": {`include "file.csp"`,
		"Reads another file as if it were written here, once. The path starts from this file's folder.",
		`include "$1"`},
	"for": {"for i in 1..n, (u, v) in edges where condition { … }\nsum(x[i] for i in 1..n)",
		"Repeats constraints, or the element of a comprehension, over a constant or an array of variables.",
		"for ${1:i} in ${2:1..n} {\n\t$0\n}"},
	"minimize": {"minimize expression", "Asks for a solution in which the expression is least. Of several objectives, each only breaks the ties of those before it.", "minimize $0"},
	"maximize": {"maximize expression", "Asks for a solution in which the expression is greatest. Of several objectives, each only breaks the ties of those before it.", "maximize $0"},
	"expect": {"expect treewidth <= 3",
		"A promise about the model. The editor and `cspc check` judge its structure; `cspc test` also judges `solutions` and `objective`.",
		"expect $0"},

	"penalty": {form: "prefer condition penalty cost", doc: "What a preference costs when it is broken. It may depend on variables."},
	"with":    {form: `expect objective <= 7 with "february"`, doc: "Judges the expectation under a data file or folder, as `--data` would."},
	"where":   {form: "for i in 1..n where condition", doc: "Keeps only the bindings for which a constant condition holds."},
	"if":      conditional,
	"then":    conditional,
	"else":    conditional,
	"and":     {form: "a and b", doc: "True if both are. At the top of a constraint, each side counts as a constraint of its own."},
	"or":      {form: "a or b", doc: "True if either is, or both."},
	"xor":     {form: "a xor b", doc: "True if exactly one is."},
	"not":     {form: "not a\nx not in set", doc: "True if what follows is false."},
	"implies": {form: "a implies b", doc: "True unless `a` holds and `b` does not. It groups to the right."},
	"iff":     {form: "a iff b", doc: "True if both hold or neither does."},
	"in": {form: "x in set\n(x, y) in table",
		doc: "Membership of a range, set, list or table. In a declaration it gives the domain, and in a loop what to range over."},
	"true":  {form: "true", doc: "A truth value. It counts as 1 where a number is expected."},
	"false": {form: "false", doc: "A truth value. It counts as 0 where a number is expected."},
	"bool":  {form: "var b in bool", doc: "The domain of `false` and `true`."},
	"int":   {form: "var t in int", doc: "All integers. Unless it has only distance constraints, the variable must be bounded by linear ones."},
	"real":  {form: "var t in real", doc: "All real numbers, solved exactly. A real variable stands only in distance constraints."},
	"inf":   {form: "var t in 0..inf", doc: "The missing end of a range."},
	"_":     {form: "table t = {(1, _)}\nfor (u, _) in edges", doc: "In a row, any value. In a loop, a value that needs no name."},
}

var conditional = word{form: "if condition then a else b", doc: "The value of one branch. Only the chosen branch need be defined."}

var measures = map[string]string{
	"variables":   "The number of declared variables.",
	"constraints": "The number of constraints that have a variable, after unrolling loops and splitting conjunctions.",
	"components":  "The number of groups of variables that no constraint joins. Each is solved by itself.",
	"treewidth":   "How far the constraint graph is from a tree, whose treewidth is 1. Tree clustering costs time exponential only in this.",
	"cutset":      "The fewest variables whose removal leaves the constraint graph without a cycle.",
	"solutions":   "The number of solutions. Judged by `cspc test`.",
	"objective":   "The best value of the first objective. Judged by `cspc test`.",
}
