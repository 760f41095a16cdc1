package main

import (
	"fmt"
	"io"
	"os"
	"os/exec"
	"regexp"
	"runtime"
	"strconv"
	"strings"

	"github.com/cspc-lang/cspc/bench/internal/entrant"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/util/wording"
)

// describeSetup says on what, with what and how the figures were measured.
func (r *runner) describeSetup(w io.Writer) {
	version, _ := exec.CommandContext(r.ctx, r.cspc.Program, r.cspc.Version...).Output()
	programs := []string{strings.TrimSpace(string(version))}
	for _, peer := range r.installed(entrant.Gecode, entrant.Toulbar2, entrant.Z3) {
		said, _ := exec.CommandContext(r.ctx, peer.Program, peer.Version...).CombinedOutput()
		programs = append(programs, strings.TrimSpace(peer.Name+" "+find(said, `(?i)`+peer.Name+`\D*(\d+\.\d+\.\d+)`)))
	}
	fmt.Fprintf(w, "- Hardware: %s.\n- Programs: %s.\n", hardware(), wording.List(programs, "and"))
	fmt.Fprintf(w, "- Times are wall-clock for the whole process, the best of up to %s, with seed %d. Every answer is checked.\n", wording.Count(r.Repeat, "run"), r.Seed)
	fmt.Fprintf(w, "- A run is stopped at %s and counts as that long. `%s` was not run, or has no ratio. The best of several settings is named in brackets.\n", r.Limit, blank)
}

func hardware() string {
	var parts []string
	cpu, _ := os.ReadFile("/proc/cpuinfo")
	if name := find(cpu, `model name\s*: (.*)`); name != "" {
		parts = append(parts, name)
	}
	parts = append(parts, wording.Count(runtime.NumCPU(), "core"))
	memory, _ := os.ReadFile("/proc/meminfo")
	if kilobytes, err := strconv.ParseFloat(find(memory, `MemTotal:\s*(\d+) kB`), 64); err == nil {
		parts = append(parts, engine.Bytes(1024*kilobytes)+" of memory")
	}
	return strings.Join(append(parts, runtime.GOOS+"/"+runtime.GOARCH), ", ")
}

// find returns the pattern's first group in text, or nothing.
func find(text []byte, pattern string) string {
	if match := regexp.MustCompile(pattern).FindSubmatch(text); match != nil {
		return string(match[1])
	}
	return ""
}
