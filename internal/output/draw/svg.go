package draw

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os/exec"
	"strings"
	"time"
)

// ErrNoGraphviz is the error of SVG where Graphviz is not installed.
var ErrNoGraphviz = errors.New("SVG needs Graphviz, but there is no `dot` on PATH")

// SVG lays the picture out with Graphviz's dot, unless it is a chart.
func (p *Picture) SVG(ctx context.Context) ([]byte, error) {
	if p.chart != nil {
		return []byte(p.chart.document(p.Caption)), nil
	}
	program, err := exec.LookPath("dot")
	if err != nil {
		return nil, ErrNoGraphviz
	}
	svg, err := runGraphviz(ctx, program, p.DOT())
	if err != nil && strings.Contains(err.Error(), "Use one of:") {
		// Some systems package the other layouts apart, and Graphviz has listed those that it has.
		svg, err = runGraphviz(ctx, program, p.dot("dot"))
	}
	return svg, err
}

func runGraphviz(ctx context.Context, program, source string) ([]byte, error) {
	var complaints bytes.Buffer
	command := exec.CommandContext(ctx, program, "-Tsvg")
	command.Stdin, command.Stderr, command.WaitDelay = strings.NewReader(source), &complaints, 100*time.Millisecond
	svg, err := command.Output()
	switch {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case err != nil:
		return nil, fmt.Errorf("%s failed (%w): %s", program, err, bytes.TrimSpace(complaints.Bytes()))
	}
	return svg, nil
}
