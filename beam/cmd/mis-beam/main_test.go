//go:build unix

package main

import (
	"bufio"
	"context"
	"fmt"
	"math/rand/v2"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/apache/beam/sdks/v2/go/pkg/beam/runners/prism"
	"github.com/rogpeppe/go-internal/testscript"

	"github.com/mis-solve/mis-solve/cmd/command"
	"github.com/mis-solve/mis-solve/internal/must"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){
		"mis-beam":  main,
		"mis-solve": func() { os.Exit(command.Program{}.Main(os.Args[1:])) },
		"job-server": func() {
			must.Get(prism.CreateJobServer(context.Background(), prism.Options{Port: must.Get(strconv.Atoi(os.Args[1]))}))
			select {}
		},
	})
}

// writeParts writes a graph with names that takes several passes under --memory 90M.
func writeParts(folder string) {
	must.Do(os.MkdirAll(folder, 0o700))
	random := rand.New(rand.NewPCG(1, 0))
	for part := range 20 {
		text := []byte("worker,job,weight\n")
		for range 2000 {
			text = fmt.Appendf(text, "w%d,j%d,%d.5\n", random.IntN(1+random.IntN(3000)), random.IntN(1+random.IntN(3000)), random.IntN(100))
		}
		must.Do(os.WriteFile(filepath.Join(folder, fmt.Sprintf("part-%02d.csv", part)), text, 0o600))
	}
}

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{Dir: "testdata", Setup: func(env *testscript.Env) error {
		env.Setenv("HOME", env.WorkDir)
		writeParts(filepath.Join(env.WorkDir, "parts"))
		return nil
	}})
}

// serveOnLoopback starts a server with its port as the last argument, and returns its address.
func serveOnLoopback(t *testing.T, name string, args ...string) (*exec.Cmd, string) {
	listener := must.Get(net.Listen("tcp", "localhost:0"))
	address := listener.Addr().String()
	must.Do(listener.Close())
	server := exec.CommandContext(t.Context(), name, append(args, address[strings.LastIndex(address, ":")+1:])...)
	must.Do(server.Start())
	t.Cleanup(func() { _ = server.Wait() })
	for range 300 {
		if connection, err := net.Dial("tcp", address); err == nil {
			must.Do(connection.Close())
			return server, address
		}
		time.Sleep(50 * time.Millisecond)
	}
	t.Fatal(name, "does not listen")
	return nil, ""
}

func TestWorkersInAnotherProcessMayBeKilled(t *testing.T) {
	parts, work := t.TempDir(), t.TempDir()
	writeParts(parts)
	flags := []string{parts, "--memory", "90M", "--problem", "bipartite"}
	want := string(must.Get(exec.Command("mis-solve", append(flags, "--stream")...).Output()))
	_, jobs := serveOnLoopback(t, "job-server")
	driver := func(workers string) *exec.Cmd {
		ctx, cancel := context.WithTimeout(t.Context(), 40*time.Second)
		t.Cleanup(cancel)
		return exec.CommandContext(ctx, "mis-beam", append(flags, "--verbose", "--work-folder", work, "--bundles", "5",
			"--runner", "universal", "--endpoint", jobs, "--environment_type", "EXTERNAL", "--environment_config", workers)...)
	}

	pool, workers := serveOnLoopback(t, "mis-beam", "--serve-workers")
	first, last, passes := driver(workers), "", 0
	log := bufio.NewScanner(must.Get(first.StderrPipe()))
	log.Buffer(nil, 1<<24)
	must.Do(first.Start())
	for log.Scan() {
		last = log.Text()
		if strings.Contains(last, "a pass brought") {
			passes++
		}
		if passes == 2 && strings.Contains(last, "RUNNING") {
			_ = pool.Process.Kill()
		}
	}
	if _ = first.Wait(); first.ProcessState.ExitCode() != 1 || !strings.Contains(last, "a pass failed on the runner") {
		t.Fatalf("status %d: %s", first.ProcessState.ExitCode(), last)
	}

	_, jobs = serveOnLoopback(t, "job-server") // Prism does not always outlive a worker
	_, workers = serveOnLoopback(t, "mis-beam", "--serve-workers")
	second, said := driver(workers), &strings.Builder{}
	second.Stderr = said
	if got, err := second.Output(); err != nil || string(got) != want || strings.Count(said.String(), "from an earlier run") < 2 {
		t.Errorf("%v\n%s", err, said)
	}
}
