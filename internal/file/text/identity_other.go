//go:build !unix

package text

import (
	"io/fs"
	"os"
)

// canStandIn is always true where a file's information tells neither its owner nor its links.
func canStandIn(*os.File, fs.FileInfo) bool { return true }
