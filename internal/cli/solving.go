package cli

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode"

	"github.com/cspc-lang/cspc/internal/compile/plan"
	"github.com/cspc-lang/cspc/internal/pipeline"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/util/wording"
)

// solveFlags are those of the commands that make one plan.
type solveFlags struct {
	methodFlags
	Stats bool `help:"Report nodes, backtracks, table sizes and the time of each phase."`
}

// methodFlags are those of the commands whose method can be forced.
type methodFlags struct {
	Method string   `enum:"${methods}" default:"auto" placeholder:"M" help:"One of ${enum}."`
	J      int      `name:"j" default:"2" placeholder:"N" help:"The group size of the bounded method (default ${default})."`
	Memory byteSize `default:"2GiB" placeholder:"SIZE" help:"What a method's tables and caches may take (default ${default})."`
	workersFlag
	JSON bool `name:"json" help:"Print JSON."`
}

func (f *methodFlags) Validate() error {
	if f.J < 1 {
		return errors.New("--j must be at least 1")
	}
	return nil
}

func (f *methodFlags) options() pipeline.Options {
	return pipeline.Options{Options: plan.Options{Method: engine.Method(f.Method), Memory: int64(f.Memory), GroupSize: f.J}}
}

func names(methods []engine.Method) []string {
	texts := make([]string, len(methods))
	for i, method := range methods {
		texts[i] = string(method)
	}
	return texts
}

func methodNames() string { return strings.Join(names(engine.Methods), ", ") }

// credit names the methods at the end of a status line.
func credit(methods []engine.Method) string {
	if len(methods) == 0 {
		return ""
	}
	return " (by " + wording.List(names(methods), "and") + ")"
}

// A byteSize is an amount of memory, such as "512MiB" or "4GB".
type byteSize int64

func (s *byteSize) UnmarshalText(text []byte) error {
	digits := strings.TrimRightFunc(string(text), unicode.IsLetter)
	unit, known := map[string]float64{
		"": 1, "b": 1, "kb": 1e3, "mb": 1e6, "gb": 1e9, "tb": 1e12,
		"k": 1 << 10, "m": 1 << 20, "g": 1 << 30, "t": 1 << 40, "kib": 1 << 10, "mib": 1 << 20, "gib": 1 << 30, "tib": 1 << 40,
	}[strings.ToLower(string(text[len(digits):]))]
	number, err := strconv.ParseFloat(strings.TrimSpace(digits), 64)
	if !known || err != nil || number*unit < 1 {
		return fmt.Errorf("%q is not an amount of memory such as 512MiB or 4GiB", text)
	}
	*s = byteSize(min(number*unit, math.MaxInt64/4))
	return nil
}
