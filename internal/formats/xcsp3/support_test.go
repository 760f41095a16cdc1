package xcsp3_test

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/cspc-lang/cspc/internal/check/load/loadtest"
	"github.com/cspc-lang/cspc/internal/formats/xcsp3"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/syntax/unparse"
	"github.com/cspc-lang/cspc/lang/diag"
)

// instance puts the variables on the first line, if they have no line ends, and the constraints on the next.
func instance(variables, constraints, rest string) string {
	return fmt.Sprintf("<instance format=\"XCSP3\" type=\"CSP\"><variables>%s</variables>\n<constraints>%s</constraints>\n%s</instance>", variables, constraints, rest)
}

// bothModels loads an instance as it is, and by way of its printed text.
func bothModels(t *testing.T, xml string) (read, printed *ground.Model) {
	t.Helper()
	read = loadtest.Model(t, xml)
	tree, notes, _ := xcsp3.ReadWithNotes(t.Context(), &diag.File{Text: xml}, 0)
	text, err := unparse.File(t.Context(), tree, notes)
	if err != nil {
		t.Fatal(err)
	}
	if printed = loadtest.Model(t, text); !reflect.DeepEqual(read.Vars, printed.Vars) {
		t.Fatalf("the printed model has other variables:\n%s", text)
	}
	return read, printed
}

// values is an assignment. Its variables go by short names: x[1,2] is x12.
type values struct {
	model    *ground.Model
	ids      map[string]int
	solution ground.Solution
}

const (
	xs = "x0 x1 x2 x3"
	ys = "y0 y1 y2"
)

func eachAssignment(model *ground.Model, visit func(values)) {
	v := values{model, map[string]int{}, ground.Solution{Ints: make([]int64, len(model.Vars))}}
	for id := range model.Vars {
		v.ids[strings.NewReplacer("[", "", "]", "", ",", "").Replace(model.VarName(ground.VarID(id)))] = id
	}
	var assign func(id int)
	assign = func(id int) {
		if id == len(model.Vars) {
			visit(v)
			return
		}
		for v.solution.Ints[id] = range model.Vars[id].Domain.Values() {
			assign(id + 1)
		}
	}
	assign(0)
}

func (v values) String() string { return fmt.Sprint(v.ids, v.solution.Ints) }

func (v values) of(name string) int {
	id, declared := v.ids[name]
	if !declared {
		panic("the model lacks " + name)
	}
	return int(v.solution.Ints[id])
}

func (v values) or0(name string) int {
	if _, declared := v.ids[name]; !declared {
		return 0
	}
	return v.of(name)
}

func (v values) symbol(name string) string {
	return v.model.DeclarationOf(ground.VarID(v.ids[name])).Enum.Members[v.of(name)-1]
}

func (v values) list(names string) []int {
	var list []int
	for name := range strings.FieldsSeq(names) {
		list = append(list, v.of(name))
	}
	return list
}

func (v values) are(names string, want ...int) bool { return slices.Equal(v.list(names), want) }

func without(list []int, dropped ...int) []int {
	return slices.DeleteFunc(slices.Clone(list), func(value int) bool { return slices.Contains(dropped, value) })
}

func distinct(list []int, except ...int) bool {
	list = without(list, except...)
	slices.Sort(list)
	return len(list) == len(slices.Compact(list))
}

func bit(b bool) int {
	if b {
		return 1
	}
	return 0
}
