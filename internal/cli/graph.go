package cli

import (
	"context"
	"errors"
	"fmt"

	"github.com/cspc-lang/cspc/internal/output/draw"
	"github.com/cspc-lang/cspc/internal/util/wording"
)

type graphCommand struct {
	modelFlags
	effortFlag
	View   draw.View `default:"primal" enum:"primal,hyper,dual,jointree,temporal,overview,matrix,timeline" placeholder:"VIEW" help:"What to draw: primal (the default), hyper, dual, jointree, temporal, overview, matrix or timeline."`
	Format *string   `enum:"dot,mermaid,svg,gr,td" placeholder:"FORMAT" help:"How to write it: dot (the default), mermaid, svg, gr or td. A matrix or a timeline is always svg."`
	Limit  *int      `placeholder:"N" help:"Draw at most N nodes; 0 draws all. The default is 1000 for svg, and else all."`
	Around string    `placeholder:"VARIABLE" help:"With a limit, keep the nodes nearest to this variable. In an overview, matrix or timeline, open its group."`
}

const (
	// Graphviz takes minutes over many more nodes than this.
	svgLimit = 1000
	// A graph of more nodes than this cannot be read on one screen.
	readableNodes = 100
)

// svgOnly reports whether the view has no nodes and links for the other formats to list.
func (c *graphCommand) svgOnly() bool { return c.View == draw.Matrix || c.View == draw.Timeline }

// chart returns the view to suggest where this one is too large to read.
func (c *graphCommand) chart() draw.View {
	if c.View == draw.Temporal || c.View == draw.Timeline {
		return draw.Timeline
	}
	return draw.Overview
}

func (c *graphCommand) format() string {
	switch {
	case c.Format != nil:
		return *c.Format
	case c.svgOnly():
		return "svg"
	}
	return "dot"
}

func (*graphCommand) Help() string {
	return `The views: primal joins variables that share a constraint; hyper joins each constraint to its variables; dual joins constraints that share variables; jointree shows the clusters of the tree decomposition; temporal shows the bounds on distances, with a contradicting cycle in red.

Three more show a model of any size whole: overview has its blocks, arrays or groups, with the statements between them; matrix has constraints by variables; timeline has the window of each time point, and the critical chain.

svg needs Graphviz's dot on PATH, except for those three. gr and td are the PACE formats for a graph and a tree decomposition, with the variables numbered from 1 as declared.

Examples:

    cspc graph model.csp --format svg > model.svg
    cspc graph model.csp --view jointree --format mermaid
    cspc graph big.csp --limit 50 --around 'x[7]'
    cspc graph big.csp --view overview --format svg > overview.svg
    cspc graph big.csp --view matrix > matrix.svg`
}

func (c *graphCommand) Validate() error {
	switch {
	case c.Limit != nil && *c.Limit < 0:
		return errors.New("--limit must not be negative")
	case c.svgOnly() && c.format() != "svg":
		return fmt.Errorf("--view %s is only drawn as svg, so it does not go with --format %s", c.View, c.format())
	case c.View.IsChart() && c.Limit != nil:
		return fmt.Errorf("--view %s shows the whole model, so it does not go with --limit; --around opens a part", c.View)
	case c.format() == "td" && c.View != draw.Primal && c.View != draw.JoinTree:
		return fmt.Errorf("--format td is the decomposition of the primal graph, so it does not go with --view %s", c.View)
	case (c.format() == "td" || c.format() == "gr") && (c.Limit != nil || c.Around != ""):
		return fmt.Errorf("--format %s is always whole, so it does not go with --limit or --around", c.format())
	}
	return errors.Join(c.limitFlags.Validate(), c.effortFlag.Validate())
}

func (c *graphCommand) Run(ctx context.Context, con *console) error {
	return c.withModel(ctx, con, modelUse{}, func(j *job) error {
		if c.format() == "gr" && c.View == draw.Primal {
			return draw.WritePrimalGr(j.meter, con.out, &j.model.Problem)
		}
		options, err := c.options(j)
		if err != nil {
			return err
		}
		if c.format() == "td" {
			report, err := j.model.Structure(j.meter, c.Effort)
			if err != nil {
				return err
			}
			return draw.WriteTd(j.meter, con.out, report)
		}
		picture, err := j.model.Draw(j.meter, options, c.Effort)
		if err != nil {
			return err
		}
		return c.write(j, picture)
	})
}

func (c *graphCommand) options(j *job) (draw.Options, error) {
	options := draw.Options{View: c.View, Reach: c.Around != "" && c.View.IsChart()}
	if c.Limit != nil {
		options.Limit = *c.Limit
	} else if c.format() == "svg" {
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
	if picture.View != c.View {
		fmt.Fprintln(j.errOut, "cspc: the distance constraints give no timeline, so this is the temporal view")
	}
	switch omission := picture.Omission(); {
	case omission != "" && c.format() == "gr":
		return errors.New("this view has too many links to write whole")
	case c.Limit != nil:
	case omission != "":
		fmt.Fprintf(j.errOut, "cspc: the picture is large, so it has %s; see --limit, --around and --view %s\n", omission, c.chart())
	case j.errTerminal && c.format() == "svg" && !picture.View.IsChart() && len(picture.Nodes) > readableNodes:
		fmt.Fprintf(j.errOut, "cspc: the picture has %s; --view %s fits one screen\n", wording.Count(len(picture.Nodes), "node"), c.chart())
	}
	switch c.format() {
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
