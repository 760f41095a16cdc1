//go:build !unix && !windows

package worker

import "os/exec"

func startInBackground(process *exec.Cmd) error { return process.Start() }
