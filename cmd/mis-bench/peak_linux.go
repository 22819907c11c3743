package main

import (
	"os"
	"syscall"
)

func peakBytes(state *os.ProcessState) int64 {
	kilobytes := state.SysUsage().(*syscall.Rusage).Maxrss
	return 1024 * kilobytes
}
