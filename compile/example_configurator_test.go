package compile_test

import (
	"context"
	"encoding/json"
	"fmt"
	"log"
	"net/http"
	"net/http/httptest"
	"net/url"

	"github.com/cspc-lang/cspc/compile"
	"github.com/cspc-lang/cspc/lang/check"
	"github.com/cspc-lang/cspc/lang/diag"
	"github.com/cspc-lang/cspc/solver"
)

// A configurator answers each request with the options that are left after the customer's choices.
// All requests share one plan, and so one set of tables.
type configurator struct{ plan *compile.Plan }

func (c configurator) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	answer, err := c.answer(r.Context(), r.URL.Query()["choose"])
	if err != nil {
		http.Error(w, err.Error(), http.StatusBadRequest)
		return
	}
	if err := json.NewEncoder(w).Encode(answer); err != nil {
		log.Print(err)
	}
}

func (c configurator) answer(ctx context.Context, choices []string) (any, error) {
	chosen, err := c.plan.Assume(ctx, choices...)
	if err != nil {
		return nil, err
	}
	values, err := chosen.Values(ctx, compile.ValuesOptions{})
	if err != nil || values.Status == solver.Sat {
		return values, err
	}
	conflict, err := chosen.Explain(ctx)
	if err != nil {
		return nil, err
	}
	var rules []string
	for _, constraint := range conflict.Constraints {
		if constraint.Label != "" {
			rules = append(rules, constraint.Label)
		}
	}
	return map[string][]string{"ruled_out_by": rules}, nil
}

func Example_configurator() {
	model, err := check.Source(context.Background(), &diag.File{Name: "van.csp", Text: `
		enum Engine = {petrol, diesel, electric}
		enum Gearbox = {manual, automatic}
		var engine in Engine
		var gearbox in Gearbox
		var towbar in bool
		constraint one_gear: engine == electric implies gearbox == automatic
		constraint torque: towbar implies engine != petrol`,
	}, check.Options{})
	if err != nil {
		log.Fatal(err)
	}
	plan, err := compile.New(model, compile.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, choices := range [][]string{{"towbar"}, {"towbar", "gearbox == manual"}, {"engine == electric", "gearbox == manual"}} {
		response := httptest.NewRecorder()
		configurator{plan}.ServeHTTP(response, httptest.NewRequest(http.MethodGet, "/?"+url.Values{"choose": choices}.Encode(), nil))
		fmt.Print(response.Body)
	}
	// Output:
	// {"status":"sat","complete":true,"values":{"engine":["diesel","electric"],"gearbox":["manual","automatic"],"towbar":[true]}}
	// {"status":"sat","complete":true,"values":{"engine":["diesel"],"gearbox":["manual"],"towbar":[true]}}
	// {"ruled_out_by":["one_gear"]}
}
