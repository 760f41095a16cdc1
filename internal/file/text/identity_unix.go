//go:build unix

package text

import (
	"io/fs"
	"os"
	"syscall"
)

// canStandIn gives replacement the original's owner, and reports whether renaming it over the original loses nothing.
func canStandIn(replacement *os.File, _ string, original fs.FileInfo) bool {
	stat, ok := original.Sys().(*syscall.Stat_t)
	return !ok || stat.Nlink == 1 && replacement.Chown(int(stat.Uid), int(stat.Gid)) == nil
}
