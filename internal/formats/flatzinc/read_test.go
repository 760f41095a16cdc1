package flatzinc_test

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"github.com/cspc-lang/cspc/internal/compile/plan"
	"github.com/cspc-lang/cspc/internal/formats/flatzinc"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/util/limits"
	"github.com/cspc-lang/cspc/internal/util/work"
	"github.com/cspc-lang/cspc/lang/diag"
)

func read(text string) (*flatzinc.Program, []diag.Diagnostic) {
	return flatzinc.Read(context.Background(), &diag.File{Name: "model.fzn", Text: text}, limits.Tenth)
}

func mustRead(t *testing.T, text string) *flatzinc.Program {
	t.Helper()
	program, problems := read(text)
	if program == nil {
		t.Fatal(problems)
	}
	return program
}

var faults = []struct{ text, code, at string }{
	{"", "flatzinc-invalid", ""},
	{"var 1..3: x;\nconstraint int_lt(x, 2)", "flatzinc-invalid", ""},
	{"var 1..3: x; constraint int_lt(x, y); solve satisfy;", "flatzinc-invalid", "y"},
	{"var 1..3: x; var bool: x; solve satisfy;", "flatzinc-invalid", "x"},
	{"var 1..3: x; constraint bool_not(x, true); solve satisfy;", "flatzinc-invalid", "x"},
	{"var 1..3: x; constraint int_lt(x); solve satisfy;", "flatzinc-invalid", "constraint int_lt(x)"},
	{"var 1..3: x; constraint int_lin_le([1,2],[x],3); solve satisfy;", "flatzinc-invalid", "constraint int_lin_le([1,2],[x],3)"},
	{"array [1..2] of int: a = [1]; solve satisfy;", "flatzinc-invalid", "= [1]"},
	{"array [1..1] of int: a = [1]; solve minimize a[2];", "flatzinc-invalid", "a[2]"},
	{"array [1..1] of var int: a :: output_array([1..2]) = [1]; solve satisfy;", "flatzinc-invalid", "a"},
	{"solve satisfy; solve satisfy;", "flatzinc-invalid", "solve"},
	{"int: n = 12ab; solve satisfy;", "flatzinc-invalid", "12ab"},
	{"var 0.5..1e+3: share; solve satisfy;", "flatzinc-unsupported", "share"},
	{"var float: share; solve satisfy;", "flatzinc-unsupported", "share"},
	{"var set of 1..3: team; solve satisfy;", "flatzinc-unsupported", "team"},
	{"constraint gecode_magic(1); solve satisfy;", "flatzinc-unsupported", "gecode_magic"},
	{"int: n = 9223372036854775808; solve satisfy;", "overflow", "9223372036854775808"},
	{"var 0..9999999999: x; constraint int_times(x,x,9); solve satisfy;", "overflow", "constraint int_times(x,x,9)"},
	{"solve :: " + strings.Repeat("a(", 2000), "too-deep", ""},
}

func TestFaultsAreReportedInPlace(t *testing.T) {
	for _, fault := range faults {
		program, problems := read(fault.text)
		if program != nil || len(problems) != 1 {
			t.Errorf("%.80s: got %v", fault.text, problems)
		} else if p := problems[0]; p.Code != fault.code || p.Location.File.Slice(p.Location.Span) != fault.at {
			t.Errorf("%.80s: got %v, want %s at %q", fault.text, p, fault.code, fault.at)
		}
	}
}

// flattened is what MiniZinc makes of n constraints "x[i] + 3 <= x[i+1] \/ x[i] = 7", with a sum as the objective.
func flattened(n int) string {
	var declarations, constraints, cells strings.Builder
	name := func(i, part int) string { return fmt.Sprintf("X_INTRODUCED_%d_", 3*i+part) }
	for i := range n {
		fmt.Fprintf(&declarations, "var 0..99: %s;\n", name(i, 0))
		for _, helper := range []string{name(i, 1), name(i, 2)} {
			fmt.Fprintf(&declarations, "var bool: %s ::var_is_introduced :: is_defined_var;\n", helper)
		}
		fmt.Fprintf(&constraints, "constraint array_bool_or([%s,%s],true);\n", name(i, 1), name(i, 2))
		fmt.Fprintf(&constraints, "constraint int_lin_le_reif(signs,[%s,%s],-3,%s):: defines_var(%[3]s);\n", name(i, 0), name((i+1)%n, 0), name(i, 1))
		fmt.Fprintf(&constraints, "constraint int_eq_imp(%s,7,%s):: defines_var(%[2]s);\n", name(i, 0), name(i, 2))
		cells.WriteString(name(i, 0) + ",")
	}
	return fmt.Sprintf(`array [1..2] of int: signs = [1,-1];
%[1]svar int: total :: output_var :: is_defined_var;
array [1..%[2]d] of var int: x:: output_array([1..%[2]d]) = [%[3]s];
%[4]sconstraint int_lin_eq([%[5]s-1],[%[3]stotal],0):: defines_var(total);
solve :: seq_search([int_search(x,first_fail,indomain_max,complete)]) :: warm_start([x[2]],[5]) minimize total;
`, &declarations, n, &cells, &constraints, strings.Repeat("1,", n))
}

func TestHelpersAreFolded(t *testing.T) {
	program := mustRead(t, flattened(5))
	m := program.Model
	if len(m.Vars) != 5 || len(m.Constraints) != 5 || len(m.Terms()) != 5 || m.VarName(1) != "x[2]" || program.Shown != nil {
		t.Errorf("got %d variables, %d constraints and %d terms, and the name %s", len(m.Vars), len(m.Constraints), len(m.Terms()), m.VarName(1))
	}
	if want := (ground.Branching{Rank: 3, Variable: ground.FewestValues, Value: ground.GreatestFirst}); m.Vars[2].Branching != want {
		t.Errorf("the advice is %v, want %v", m.Vars[2].Branching, want)
	}
	if len(program.Start) != 1 || program.Start[0].Var != 1 || program.Start[0].Value != 5 {
		t.Errorf("the warm start is %v", program.Start)
	}
}

func TestLongChainsStayShallow(t *testing.T) {
	const n = 3000
	var text strings.Builder
	for i := n; i >= 0; i-- {
		fmt.Fprintf(&text, "var 0..9: v%d;\n", i)
	}
	for i := range n {
		fmt.Fprintf(&text, "constraint int_max(v%d,v%[1]d,v%d);\n", i, i+1)
	}
	m := mustRead(t, text.String()+"solve satisfy;").Model
	for _, c := range m.Constraints {
		if c.Expr.Size > 100 {
			t.Fatalf("a constraint has %d nodes", c.Expr.Size)
		}
	}
	if count, err := plan.New(&m.Problem, plan.Options{}).Count(work.New(t.Context(), work.Unlimited)); err != nil || count.Int64() != 10 {
		t.Errorf("got %v solutions (%v), want 10", count, err)
	}
}

func FuzzRead(f *testing.F) {
	for _, fault := range faults {
		f.Add(fault.text)
	}
	for seed := range uint64(20) {
		f.Add(newSample(seed).text.String())
	}
	f.Add(flattened(3))
	f.Add(`var int: x; var 1..3: y :: output_var = x; var bool: b; constraint cspc_table_reif([x,y],[1,2,0x3,3],b); constraint cspc_inverse([x,y],1,[y,x],1);
constraint cspc_cumulative([x,y],[1,2],[b,true],[y,1],2) :: mzn_constraint_name("a"); constraint cspc_regular([x],[1,1,1],1,1..2);
constraint cspc_circuit_imp([x,y],0,b); constraint cspc_if_int([b,true],[1,y],x); constraint fzn_nvalue(y,[x,2]); solve maximize y;`)
	f.Fuzz(func(t *testing.T, text string) {
		program, problems := read(text)
		if (program == nil) != diag.HasErrors(problems) {
			t.Fatalf("the program is %v, with %v", program, problems)
		}
		for _, p := range problems {
			if span := p.Location.Span; span.Start < 0 || span.Start > span.End || int(span.End) > len(text) {
				t.Fatalf("%s is outside the text", p.Message)
			}
		}
		if program == nil {
			return
		}
		_, err := plan.New(&program.Model.Problem, plan.Options{Workers: 1}).Solve(work.New(t.Context(), work.Millisecond), nil)
		if err != nil && strings.Contains(err.Error(), "a fault in cspc") {
			t.Fatal(err)
		}
	})
}

func BenchmarkRead(b *testing.B) {
	file := &diag.File{Name: "model.fzn", Text: flattened(50_000)}
	b.SetBytes(int64(len(file.Text)))
	for b.Loop() {
		if program, problems := flatzinc.Read(b.Context(), file, 1); program == nil {
			b.Fatal(problems)
		}
	}
}
