package unroll

import (
	"slices"
	"strings"

	"github.com/cspc-lang/cspc/internal/check/resolve"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/util/wording"
	"github.com/cspc-lang/cspc/lang/ast"
)

// A Description is what is known of a symbol, in words for people. Any field may be empty.
type Description struct {
	Type   string // such as "integer" or "list of members of `Colour`"; of an array of variables, that of an element
	Value  string // a constant's value or a variable's domain, cut short if it is long
	Shape  string // an array's index sets, such as "[1..8, Colour]"
	Size   string // such as "64 variables" or "12 rows"
	Origin string // the data file that gave the value, or "-D"
}

// Describe returns what is known of a symbol. Of a local name, that is only its type.
func (o *Output) Describe(symbol *resolve.Symbol) Description {
	v := o.values[symbol.Index]
	d := Description{Type: v.typeName(), Origin: o.origins[symbol]}
	switch symbol.Kind {
	case resolve.Local, resolve.Def:
		return d
	case resolve.Member:
		return Description{Type: "member of `" + symbol.Stmt.(*ast.Enum).Name.Text + "`"}
	case resolve.Variable:
		return o.describeVariable(v)
	case resolve.Enum:
		d.Type = "enum"
		return o.describeConstant(d, symbol, v)
	default:
		return o.describeConstant(d, symbol, v)
	}
}

// describeConstant adds its value and size to what is known of a constant.
func (o *Output) describeConstant(d Description, symbol *resolve.Symbol, v value) Description {
	if !v.known {
		return d
	}
	d.Value = v.text(o.partial)
	switch {
	case symbol.Kind == resolve.Enum:
		d.Size = wording.Count(v.size(), "member")
	case v.kind == kindSet && v.size() != ground.PosInf:
		d.Size = wording.Count(v.size(), "value")
	case v.braced() && v.sample().kind == kindList:
		d.Size = wording.Count(v.len(), "row")
	case v.kind == kindList:
		d.Size = wording.Count(v.len(), "item")
	}
	if param, ok := symbol.Stmt.(*ast.Param); ok && len(param.Indices) > 0 && v.kind == kindList {
		d.Shape = shape(v, len(param.Indices))
	}
	return d
}

func shape(list value, dimensions int) string {
	var axes []string
	for ; len(axes) < dimensions && list.kind == kindList; list = list.sample() {
		axes = append(axes, list.axis().text())
	}
	return "[" + strings.Join(axes, ", ") + "]"
}

func (o *Output) describeVariable(v value) Description {
	var d Description
	var declaration *ground.Declaration
	if v.kind == kindList {
		if v.known {
			d.Shape, d.Size = shape(v, v.rank()), wording.Count(v.weight(), "variable")
		}
		declaration, v = v.array().declaration, v.array().sample
	} else if v.known {
		declaration = o.partial.DeclarationOf(v.expr.Var())
	}
	d.Type = v.typeName()
	if v.kind == kindDecimal {
		d.Type = "real number"
	}
	if declaration == nil || declaration.Len == 0 {
		return d
	}
	vars := o.partial.Declared
	if vars == nil {
		vars = o.partial.Vars
	}
	vars = vars[declaration.First:][:declaration.Len]
	if !slices.ContainsFunc(vars, func(other ground.Var) bool { return !slices.Equal(other.Domain, vars[0].Domain) }) {
		d.Value = (&set{domain: vars[0].Domain, kind: v.kind, enum: v.enum()}).text()
	}
	return d
}
