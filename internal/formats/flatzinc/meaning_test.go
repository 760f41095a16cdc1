package flatzinc_test

import (
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/cspc-lang/cspc/internal/compile/plan"
	"github.com/cspc-lang/cspc/internal/formats/flatzinc"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/util/work"
	"github.com/cspc-lang/cspc/lang/diag"
)

// A meaning is a built-in as the specification has it. Its arguments are flattened into one list, with three items to each array.
type meaning struct {
	signature string // i, b and c for an integer, a truth value and a constant; capitals for arrays; s for the set {-1, 1, 2}
	holds     func(a []int64) bool
}

func dot(a []int64) int64 { return a[0]*a[3] + a[1]*a[4] + a[2]*a[5] }

func element(a []int64) bool { return a[0] >= 1 && a[0] <= 3 && a[a[0]] == a[4] }

func power(a []int64) bool {
	return (a[0] != 0 || a[1] >= 0) && int64(math.Pow(float64(a[0]), float64(a[1]))) == a[2]
}

var meanings = map[string]meaning{
	"int_eq":                 {"ii", func(a []int64) bool { return a[0] == a[1] }},
	"int_ne":                 {"ii", func(a []int64) bool { return a[0] != a[1] }},
	"int_le":                 {"ii", func(a []int64) bool { return a[0] <= a[1] }},
	"int_lt":                 {"ii", func(a []int64) bool { return a[0] < a[1] }},
	"set_in":                 {"is", func(a []int64) bool { return a[0] == -1 || a[0] == 1 || a[0] == 2 }},
	"int_lin_eq":             {"CIc", func(a []int64) bool { return dot(a) == a[6] }},
	"int_lin_ne":             {"CIc", func(a []int64) bool { return dot(a) != a[6] }},
	"int_lin_le":             {"CIc", func(a []int64) bool { return dot(a) <= a[6] }},
	"bool_lin_eq":            {"CBi", func(a []int64) bool { return dot(a) == a[6] }},
	"bool_lin_le":            {"CBc", func(a []int64) bool { return dot(a) <= a[6] }},
	"bool2int":               {"bi", func(a []int64) bool { return a[0] == a[1] }},
	"int_abs":                {"ii", func(a []int64) bool { return max(a[0], -a[0]) == a[1] }},
	"int_plus":               {"iii", func(a []int64) bool { return a[0]+a[1] == a[2] }},
	"int_times":              {"iii", func(a []int64) bool { return a[0]*a[1] == a[2] }},
	"int_max":                {"iii", func(a []int64) bool { return max(a[0], a[1]) == a[2] }},
	"int_min":                {"iii", func(a []int64) bool { return min(a[0], a[1]) == a[2] }},
	"int_div":                {"iii", func(a []int64) bool { return a[1] != 0 && a[0]/a[1] == a[2] }},
	"int_mod":                {"iii", func(a []int64) bool { return a[1] != 0 && a[0]%a[1] == a[2] }},
	"int_pow":                {"iii", power},
	"int_pow_fixed":          {"ici", power},
	"array_int_maximum":      {"iI", func(a []int64) bool { return a[0] == slices.Max(a[1:4]) }},
	"array_int_minimum":      {"iI", func(a []int64) bool { return a[0] == slices.Min(a[1:4]) }},
	"array_int_element":      {"iCi", element},
	"array_var_int_element":  {"iIi", element},
	"array_var_bool_element": {"iBb", element},
	"bool_eq":                {"bb", func(a []int64) bool { return a[0] == a[1] }},
	"bool_not":               {"bb", func(a []int64) bool { return a[0] != a[1] }},
	"bool_xor":               {"bb", func(a []int64) bool { return a[0] != a[1] }},
	"bool_le":                {"bb", func(a []int64) bool { return a[0] <= a[1] }},
	"bool_lt":                {"bb", func(a []int64) bool { return a[0] < a[1] }},
	"bool_and":               {"bb", func(a []int64) bool { return a[0]+a[1] == 2 }},
	"bool_or":                {"bb", func(a []int64) bool { return a[0]+a[1] > 0 }},
	"array_bool_and":         {"B", func(a []int64) bool { return a[0]+a[1]+a[2] == 3 }},
	"array_bool_or":          {"B", func(a []int64) bool { return a[0]+a[1]+a[2] > 0 }},
	"array_bool_xor":         {"B", func(a []int64) bool { return (a[0]+a[1]+a[2])%2 == 1 }},
	"bool_clause":            {"BB", func(a []int64) bool { return a[0]+a[1]+a[2] > 0 || a[3]+a[4]+a[5] < 3 }},
}

// A sample is a random file over a few integers and then as many truth values, with its meaning.
type sample struct {
	random  *rand.Rand
	text    strings.Builder
	domains [][2]int64
	shown   []int
	tests   []func(values []int64) bool
}

const eachKind = 4

func newSample(seed uint64) *sample {
	s := &sample{random: rand.New(rand.NewPCG(seed, 0))}
	for v := range 2 * eachKind {
		domain, spelt, note := [2]int64{0, 1}, "bool", ""
		if v < eachKind {
			domain = [2]int64{-s.random.Int64N(3), 1 + s.random.Int64N(3)}
			spelt = fmt.Sprintf("%d..%d", domain[0], domain[1])
		}
		if s.random.IntN(2) == 0 {
			s.shown, note = append(s.shown, v), " :: output_var"
		}
		s.domains = append(s.domains, domain)
		fmt.Fprintf(&s.text, "var %s: v%d%s;\n", spelt, v, note)
	}
	names := slices.Sorted(maps.Keys(meanings))
	for range 1 + s.random.IntN(4) {
		s.addCall(names[s.random.IntN(len(names))])
	}
	s.text.WriteString("solve satisfy;\n")
	return s
}

func (s *sample) addCall(name string) {
	m, suffix := meanings[name], []string{"", "", "_reif", "_imp"}[s.random.IntN(4)]
	var getters []func([]int64) int64
	var variables, args []string
	atom := func(kind rune) string {
		v, n := s.random.IntN(eachKind), s.random.Int64N(5)-2
		if kind == 'b' {
			v, n = v+eachKind, n&1
		}
		if kind != 'c' && s.random.IntN(5) > 0 {
			getters, variables = append(getters, func(values []int64) int64 { return values[v] }), append(variables, fmt.Sprint("v", v))
			return fmt.Sprint("v", v)
		}
		getters = append(getters, func([]int64) int64 { return n })
		return spell(n, kind == 'b')
	}
	for _, kind := range m.signature + strings.Repeat("b", min(len(suffix), 1)) {
		switch item := kind - 'A' + 'a'; {
		case kind == 's':
			args = append(args, "{-1,1,2}")
		case kind < 'a':
			args = append(args, "["+atom(item)+","+atom(item)+","+atom(item)+"]")
		default:
			args = append(args, atom(kind))
		}
	}
	note := ""
	if len(variables) > 0 && s.random.IntN(3) > 0 { // also where it is not true
		note = " :: defines_var(" + variables[max(s.random.IntN(len(variables)), s.random.IntN(len(variables)))] + ")"
	}
	fmt.Fprintf(&s.text, "constraint %s%s(%s)%s;\n", name, suffix, strings.Join(args, ","), note)
	a := make([]int64, len(getters))
	s.tests = append(s.tests, func(values []int64) bool {
		for i, get := range getters {
			a[i] = get(values)
		}
		switch holds, control := m.holds(a), a[len(a)-1] == 1; suffix {
		case "_reif":
			return holds == control
		case "_imp":
			return holds || !control
		default:
			return holds
		}
	})
}

func spell(n int64, isBool bool) string {
	if isBool {
		return fmt.Sprint(n != 0)
	}
	return fmt.Sprint(n)
}

// bruteForce returns what each solution prints.
func (s *sample) bruteForce() map[string]bool {
	shown := map[[2 * eachKind]int64]bool{}
	var extend func(values []int64)
	extend = func(values []int64) {
		if next := len(values); next < len(s.domains) {
			for n := s.domains[next][0]; n <= s.domains[next][1]; n++ {
				extend(append(values, n))
			}
		} else if !slices.ContainsFunc(s.tests, func(test func([]int64) bool) bool { return !test(values) }) {
			var key [2 * eachKind]int64
			for _, v := range s.shown {
				key[v] = values[v]
			}
			shown[key] = true
		}
	}
	extend(make([]int64, 0, len(s.domains)))
	printed := map[string]bool{}
	for values := range shown {
		text := ""
		for _, v := range s.shown {
			text += fmt.Sprintf("v%d = %s;\n", v, spell(values[v], v >= eachKind))
		}
		printed[text+"----------\n"] = true
	}
	return printed
}

func TestRandomFilesMeanWhatTheSpecificationSays(t *testing.T) {
	samples := uint64(300)
	if inCI {
		samples *= 5
	}
	for seed := range samples {
		s := newSample(seed)
		program, problems := flatzinc.Read(t.Context(), &diag.File{Name: "random.fzn", Text: s.text.String()}, 1)
		if program == nil {
			t.Fatalf("%v\n%s", problems, &s.text)
		}
		printed := map[string]bool{}
		err := plan.New(&program.Model.Problem, plan.Options{Workers: 1}).Enumerate(work.New(t.Context(), work.Unlimited), func(solution ground.Solution) bool {
			var text strings.Builder
			err := program.WriteSolution(&text, solution)
			printed[text.String()] = true
			return err == nil
		})
		if want := s.bruteForce(); err != nil || !maps.Equal(want, printed) {
			t.Fatalf("%v\n%s\n(-want +got):\n%s", err, &s.text, cmp.Diff(want, printed))
		}
	}
}
