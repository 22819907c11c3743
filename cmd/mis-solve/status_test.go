package main

import (
	"context"
	"fmt"
	"os"
	"strconv"
)

// statusCommand is "status N ARGS...": it runs mis-solve and fails unless the exit status is N.
func statusCommand() {
	if got := strconv.Itoa(run(context.Background(), os.Args[2:], os.Stdout, os.Stderr)); got != os.Args[1] {
		fmt.Fprintf(os.Stderr, "exit status %s, want %s\n", got, os.Args[1])
		os.Exit(1)
	}
}

const statusOK, statusFailed, statusStopped = 0, 1, 3
