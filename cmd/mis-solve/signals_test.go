//go:build unix

package main

import (
	"bufio"
	"context"
	"io"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/mis-solve/mis-solve/internal/must"
)

// startStalled runs the command on a pipe that never ends. Once the pipe has taken more than it
// can buffer, the command is reading, and so is listening for signals.
func startStalled(t *testing.T, args ...string) (*exec.Cmd, *bufio.Reader) {
	command := exec.Command("mis-solve", append(args, "-")...)
	stdin, stderr := must.Get(command.StdinPipe()), must.Get(command.StderrPipe())
	must.Do(command.Start())
	t.Cleanup(func() { _ = stdin.Close() })
	must.Get(io.WriteString(stdin, strings.Repeat("1 2\n", 1<<18)))
	return command, bufio.NewReader(stderr)
}

func status(command *exec.Cmd) int {
	_ = command.Wait()
	return command.ProcessState.ExitCode()
}

func TestSignalWritesASolution(t *testing.T) {
	output := filepath.Join(t.TempDir(), "out.sol")
	command, _ := startStalled(t, "-o", output)
	must.Do(command.Process.Signal(syscall.SIGTERM))
	if got := status(command); got != statusStopped || !strings.Contains(string(must.Get(os.ReadFile(output))), "\ns 0 ") {
		t.Errorf("status %d", got)
	}
}

func TestSecondSignalLeavesTheOldOutput(t *testing.T) {
	output := filepath.Join(t.TempDir(), "out.sol")
	must.Do(os.WriteFile(output, []byte("old"), 0o600))
	// With a start that is not yet read, the command writes nothing however late the second signal is.
	command, stderr := startStalled(t, "-o", output, "--start", output+".start")
	must.Do(command.Process.Signal(os.Interrupt))
	must.Get(stderr.ReadString('\n'))
	_ = command.Process.Signal(os.Interrupt)
	got := status(command)
	if files := must.Get(os.ReadDir(filepath.Dir(output))); got != 130 && got != statusFailed || len(files) != 1 || string(must.Get(os.ReadFile(output))) != "old" {
		t.Errorf("status %d, files %v", got, files)
	}
}

func TestClosedPipeEndsQuietly(t *testing.T) {
	reader, writer, err := os.Pipe()
	must.Do(err)
	must.Do(reader.Close())
	var stderr strings.Builder
	command := exec.Command("mis-solve", "../../testdata/petersen.dimacs")
	command.Stdout, command.Stderr = writer, &stderr
	if err := command.Run(); err != nil || stderr.Len() > 0 {
		t.Errorf("%v: %s", err, stderr.String())
	}
}

func TestTimeLimitIsStatus3(t *testing.T) {
	var stdout strings.Builder
	got := run(context.Background(), []string{"../../testdata/petersen.dimacs", "--time-limit", "1ns", "--json"}, &stdout, io.Discard)
	if got != statusStopped || !strings.Contains(stdout.String(), `"stopped":true`) {
		t.Errorf("status %d: %s", got, stdout.String())
	}
}

func TestHangUpEndsAtOnce(t *testing.T) {
	if signal.Ignored(syscall.SIGHUP) {
		t.Skip("SIGHUP is ignored")
	}
	folder := t.TempDir()
	command, _ := startStalled(t, "-o", filepath.Join(folder, "out.sol"))
	must.Do(command.Process.Signal(syscall.SIGHUP))
	if got, files := status(command), must.Get(os.ReadDir(folder)); got != 129 || len(files) > 0 {
		t.Errorf("status %d, files %v", got, files)
	}
}

func TestIgnoredInterruptStaysIgnored(t *testing.T) {
	command := exec.Command("sh", "-c", `trap "" INT; exec mis-solve -`)
	stdin := must.Get(command.StdinPipe())
	must.Do(command.Start())
	must.Get(io.WriteString(stdin, strings.Repeat("1 2\n", 1<<18)))
	must.Do(command.Process.Signal(os.Interrupt))
	must.Get(io.WriteString(stdin, strings.Repeat("1 2\n", 1<<18)))
	must.Do(stdin.Close())
	if got := status(command); got != statusOK {
		t.Errorf("status %d", got)
	}
}
