//go:build unix

package worker

import (
	"os/exec"
	"syscall"
)

// startInBackground starts a process at a low priority, so that a solve on every core does not slow typing.
// Linux keeps a priority for each thread, and only a process group reaches them all.
func startInBackground(process *exec.Cmd) error {
	const niceness = 10
	process.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	if err := process.Start(); err != nil {
		return err
	}
	_ = syscall.Setpriority(syscall.PRIO_PGRP, process.Process.Pid, niceness)
	return nil
}
