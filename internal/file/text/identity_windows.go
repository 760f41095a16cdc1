package text

import (
	"io/fs"
	"os"
	"syscall"
)

// canStandIn reports whether renaming a replacement over the original at path loses no hard link.
func canStandIn(_ *os.File, path string, _ fs.FileInfo) bool {
	original, err := os.Open(path)
	if err != nil {
		return false
	}
	defer original.Close()
	var info syscall.ByHandleFileInformation
	err = syscall.GetFileInformationByHandle(syscall.Handle(original.Fd()), &info)
	return err == nil && info.NumberOfLinks == 1
}
