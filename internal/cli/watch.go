package cli

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/cspc-lang/cspc/internal/file/watch"
	"github.com/cspc-lang/cspc/internal/util/wording"
)

// watchFiles runs once, and again at each change to paths or to the files that it follows, until Ctrl-C.
func watchFiles(ctx context.Context, con *console, paths []string, once func(ctx context.Context, follow func([]string)) error) error {
	if slices.Contains(paths, stdinPath) {
		return errors.New("--watch needs files, not standard input")
	}
	err := watch.Repeat(ctx, paths, func(round context.Context, changed []string, follow func([]string)) {
		if len(changed) > 0 {
			heading := fmt.Sprintf("[%s] %s changed", time.Now().Format(time.TimeOnly), wording.Few(changed, 3))
			fmt.Fprintf(con.errOut, "\n%s\n", con.errStyle.Accent(heading))
		}
		err := once(round, follow)
		if errors.Is(context.Cause(round), watch.ErrOutdated) {
			con.discardOutput()
			return
		}
		con.conclude(err)
		con.out.Flush()
		if ctx.Err() == nil {
			fmt.Fprintln(con.errOut, con.errStyle.Dim("Watching for changes. Ctrl-C stops."))
		}
	})
	if ctx.Err() != nil {
		return exitStopped
	}
	return err
}
