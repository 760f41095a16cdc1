package cli

import (
	"context"
	"errors"
	"fmt"

	"github.com/cspc-lang/cspc/internal/check/structure"
	"github.com/cspc-lang/cspc/internal/output/draw"
)

type graphCommand struct {
	modelFlags
	effortFlag
	View   draw.View `default:"primal" enum:"primal,hyper,dual,jointree,temporal" placeholder:"VIEW" help:"What to draw: primal (the default), hyper, dual, jointree or temporal."`
	Format string    `default:"dot" enum:"dot,mermaid,svg,gr,td" placeholder:"FORMAT" help:"How to write it: dot (the default), mermaid, svg, gr or td."`
	Limit  *int      `placeholder:"N" help:"Draw at most N nodes; 0 draws all. The default is 1000 for svg, and else all."`
	Around string    `placeholder:"VARIABLE" help:"With a limit, keep the nodes nearest to this variable."`
}

// Graphviz takes minutes over many more nodes than this.
const svgLimit = 1000

func (*graphCommand) Help() string {
	return `The views: primal joins variables that share a constraint; hyper joins each constraint to its variables; dual joins constraints that share variables; jointree shows the clusters of the tree decomposition; temporal shows the bounds on distances, with a contradicting cycle in red.

svg needs Graphviz's dot on PATH. gr and td are the PACE formats for a graph and a tree decomposition, with the variables numbered from 1 as declared.

Examples:

    cspc graph model.csp --format svg > model.svg
    cspc graph model.csp --view jointree --format mermaid
    cspc graph big.csp --limit 50 --around 'x[7]'`
}

func (c *graphCommand) Validate() error {
	switch {
	case c.Limit != nil && *c.Limit < 0:
		return errors.New("--limit must not be negative")
	case c.Format == "td" && c.View != draw.Primal && c.View != draw.JoinTree:
		return fmt.Errorf("--format td is the decomposition of the primal graph, so it does not go with --view %s", c.View)
	case (c.Format == "td" || c.Format == "gr") && (c.Limit != nil || c.Around != ""):
		return fmt.Errorf("--format %s is always whole, so it does not go with --limit or --around", c.Format)
	}
	return errors.Join(c.limitFlags.Validate(), c.effortFlag.Validate())
}

func (c *graphCommand) Run(ctx context.Context, con *console) error {
	return c.withModel(ctx, con, outlet{}, func(j *job) error {
		if c.Format == "gr" && c.View == draw.Primal {
			return draw.WritePrimalGr(j.meter, con.out, &j.model.Problem)
		}
		options, err := c.options(j)
		if err != nil {
			return err
		}
		var report *structure.Report
		if c.View != draw.Temporal {
			// Only the primal, hyper and jointree views show what the longer search finds.
			report, err = structure.Analyze(j.meter, &j.model.Problem, structure.Options{Effort: c.Effort, Quick: c.View == draw.Dual})
			if err != nil {
				return err
			}
		}
		if c.Format == "td" {
			return draw.WriteTd(j.meter, con.out, report)
		}
		picture, err := draw.New(j.meter, j.model.Model, report, options)
		if err != nil {
			return err
		}
		return c.write(j, picture)
	})
}

func (c *graphCommand) options(j *job) (draw.Options, error) {
	options := draw.Options{View: c.View}
	if c.Limit != nil {
		options.Limit = *c.Limit
	} else if c.Format == "svg" {
		options.Limit = svgLimit
	}
	if c.Around == "" {
		return options, nil
	}
	var err error
	options.Focus, err = j.model.FindVariable(c.Around)
	return options, err
}

func (c *graphCommand) write(j *job, picture *draw.Picture) error {
	if omission := picture.Omission(); omission != "" && c.Format == "gr" {
		return errors.New("this view has too many links to write whole")
	} else if omission != "" && c.Limit == nil {
		fmt.Fprintf(j.errOut, "cspc: the picture is large, so it has %s; see --limit and --around\n", omission)
	}
	switch c.Format {
	case "mermaid":
		return picture.WriteMermaid(j.meter, j.out)
	case "gr":
		return picture.WriteGr(j.meter, j.out)
	case "svg":
		svg, err := picture.SVG(j.meter.Context())
		if errors.Is(err, draw.ErrNoGraphviz) {
			return fmt.Errorf("%w\nInstall it, or use --format dot or --format mermaid, which need nothing", err)
		}
		j.out.Write(svg)
		return err
	}
	return picture.WriteDOT(j.meter, j.out)
}
