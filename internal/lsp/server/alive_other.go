//go:build !windows

package server

import (
	"os"
	"syscall"
)

// alive reports whether a process can be seen to be running.
func alive(pid int) bool {
	process, err := os.FindProcess(pid)
	if err != nil {
		return false
	}
	defer func() { _ = process.Release() }()
	return process.Signal(syscall.Signal(0)) == nil
}
