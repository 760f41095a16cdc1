//go:build !unix && !windows

package text

import (
	"io/fs"
	"os"
)

// canStandIn is always true where a file's information tells neither its owner nor its links.
func canStandIn(*os.File, string, fs.FileInfo) bool { return true }
