// Package loadtest gives tests their models.
package loadtest

import (
	"testing"

	"github.com/cspc-lang/cspc/internal/check/load"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/lang/diag"
)

// Result loads source as the file model.csp, whatever faults it has.
func Result(t testing.TB, source string) *load.Result {
	t.Helper()
	result, err := load.Source(t.Context(), &diag.File{Name: "model.csp", Text: source}, load.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// Model loads source, which must be a whole and faultless model.
func Model(t testing.TB, source string) *ground.Model {
	t.Helper()
	result := Result(t, source)
	if result.Model == nil {
		t.Fatalf("the model does not load: %v\n%s", result.Diagnostics, source)
	}
	return result.Model
}

// RandomSource returns a small faultless model over finite domains, the same for the same seed.
func RandomSource(seed uint64) string { return Random(seed).Source }
