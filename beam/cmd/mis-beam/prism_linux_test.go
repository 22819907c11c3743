package main

import (
	"bufio"
	"context"
	"net"
	"os"
	"os/exec"
	"strings"
	"syscall"
	"testing"
	"time"

	fnpb "github.com/apache/beam/sdks/v2/go/pkg/beam/model/fnexecution_v1"
	jobpb "github.com/apache/beam/sdks/v2/go/pkg/beam/model/jobmanagement_v1"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/util/grpcx"
	"google.golang.org/grpc"

	"github.com/mis-solve/mis-solve/internal/must"
)

// startServer starts a server with its port as the last argument, and returns its address.
func startServer(t *testing.T, name string, args ...string) (*exec.Cmd, string) {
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

// solvedLocally writes a folder of parts. It returns the flags that name it, and what --stream makes of it.
func solvedLocally(t *testing.T) (flags []string, solution string) {
	parts := t.TempDir()
	writeParts(parts)
	flags = []string{parts, "--memory", "90M", "--problem", "bipartite"}
	return flags, string(must.Get(exec.Command("mis-solve", append(flags, "--stream")...).Output()))
}

func TestWorkersInAnotherProcessMayBeKilled(t *testing.T) {
	if !isolated(t) {
		return
	}
	work := t.TempDir()
	flags, want := solvedLocally(t)
	_, jobs := startServer(t, "job-server")
	driver := func(workers string) *exec.Cmd {
		ctx, cancel := context.WithTimeout(t.Context(), 40*time.Second)
		t.Cleanup(cancel)
		return exec.CommandContext(ctx, "mis-beam", append(flags, "--verbose", "--work-folder", work, "--bundles", "5",
			"--runner", "universal", "--endpoint", jobs, "--environment_type", "EXTERNAL", "--environment_config", workers)...)
	}

	pool, workers := startServer(t, "mis-beam", "--serve-workers")
	first, last, passes := driver(workers), "", 0
	log := bufio.NewScanner(must.Get(first.StderrPipe()))
	log.Buffer(nil, 1<<24)
	must.Do(first.Start())
	// Now and then a job whose workers have died stays RUNNING on Prism. A user would interrupt that run.
	interrupt := time.AfterFunc(time.Hour, func() { _ = first.Process.Signal(os.Interrupt) })
	for log.Scan() {
		last = log.Text()
		if strings.Contains(last, "a pass brought") {
			passes++
		}
		if passes == 2 && strings.Contains(last, "RUNNING") {
			_ = pool.Process.Kill()
			interrupt.Reset(10 * time.Second)
		}
	}
	_ = first.Wait()
	status, wasInterrupted := first.ProcessState.ExitCode(), !interrupt.Stop()
	hasFailed := status == 1 && strings.Contains(last, "a pass failed on the runner")
	hasStopped := status == 3 && wasInterrupted
	if !hasFailed && !hasStopped {
		t.Fatalf("status %d: %s", status, last)
	}

	_, jobs = startServer(t, "job-server") // Prism does not always outlive a worker
	_, workers = startServer(t, "mis-beam", "--serve-workers")
	second, said := driver(workers), &strings.Builder{}
	second.Stderr = said
	if got, err := second.Output(); err != nil || string(got) != want || strings.Count(said.String(), "from an earlier run") < 2 {
		t.Errorf("%v\n%s", err, said)
	}
}

func TestEmbeddedPrismGivesTheLocalSolutionAndLeavesNoFile(t *testing.T) {
	if !isolated(t) {
		return
	}
	scratch := t.TempDir()
	flags, want := solvedLocally(t)
	driver := exec.Command("mis-beam", append(flags, "--runner", "prism", "--bundles", "20", "--work-folder", scratch)...)
	driver.Env = append(os.Environ(), "TMPDIR="+scratch)
	if got, err := driver.Output(); err != nil || string(got) != want {
		t.Errorf("another solution, or %v", err)
	}
	if left := must.Get(os.ReadDir(scratch)); len(left) > 0 {
		t.Errorf("left behind: %v", left)
	}
}

func TestAMissingWorkerPoolIsOneError(t *testing.T) {
	if !isolated(t) {
		return
	}
	parts := t.TempDir()
	writeParts(parts)
	_, jobs := startServer(t, "job-server")
	for _, pool := range []string{"localhost:1", jobs} {
		driver := exec.Command("mis-beam", parts, "--work-folder", t.TempDir(), "--runner", "prism", "--environment_type", "EXTERNAL", "--environment_config", pool)
		said, _ := driver.CombinedOutput()
		if driver.ProcessState.ExitCode() != 1 || !strings.Contains(string(said), "no worker pool answers at "+pool) || strings.Count(string(said), "\n") != 1 {
			t.Errorf("status %d: %s", driver.ProcessState.ExitCode(), said)
		}
	}
}

// idlePool starts no worker, so a job runs until it is cancelled.
type idlePool struct {
	fnpb.UnimplementedBeamFnExternalWorkerPoolServer
	asked chan struct{}
}

func (p *idlePool) StartWorker(context.Context, *fnpb.StartWorkerRequest) (*fnpb.StartWorkerResponse, error) {
	p.asked <- struct{}{}
	return &fnpb.StartWorkerResponse{}, nil
}

func (*idlePool) StopWorker(context.Context, *fnpb.StopWorkerRequest) (*fnpb.StopWorkerResponse, error) {
	return &fnpb.StopWorkerResponse{}, nil
}

func TestASignalCancelsTheJob(t *testing.T) {
	if !isolated(t) {
		return
	}
	parts := t.TempDir()
	writeParts(parts)
	pool, server, listener := &idlePool{asked: make(chan struct{}, 1)}, grpc.NewServer(), must.Get(net.Listen("tcp", "localhost:0"))
	fnpb.RegisterBeamFnExternalWorkerPoolServer(server, pool)
	go func() { _ = server.Serve(listener) }()
	defer server.Stop()
	_, jobs := startServer(t, "job-server")
	client := jobpb.NewJobServiceClient(must.Get(grpcx.Dial(t.Context(), jobs, time.Minute)))

	for _, signal := range []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGHUP} {
		driver := exec.CommandContext(t.Context(), "mis-beam", parts, "--endpoint", jobs, "--worker_binary", os.DevNull,
			"--environment_type", "EXTERNAL", "--environment_config", listener.Addr().String())
		driver.Env = append(os.Environ(), "XDG_CACHE_HOME="+t.TempDir())
		must.Do(driver.Start())
		select {
		case <-pool.asked:
		case <-time.After(time.Minute):
			t.Fatal("no job was started")
		}
		must.Do(driver.Process.Signal(signal))
		_ = driver.Wait()
		for _, job := range must.Get(client.GetJobs(t.Context(), &jobpb.GetJobsRequest{})).GetJobInfo() {
			if state := job.GetState(); state != jobpb.JobState_CANCELLING && state != jobpb.JobState_CANCELLED {
				t.Errorf("after %v, %s is %v", signal, job.GetJobId(), state)
			}
		}
	}
}
