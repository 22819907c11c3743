package command

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"unicode/utf8"

	"golang.org/x/sync/semaphore"

	"github.com/mis-solve/mis-solve/cmd/internal/outfile"
	"github.com/mis-solve/mis-solve/internal/escape"
	"github.com/mis-solve/mis-solve/solver"
)

// planJobs pairs each instance with its output.
func (s *session) planJobs() ([]job, error) {
	names, err := s.instanceNames()
	if err != nil {
		return nil, err
	}
	info, err := os.Stat(s.output)
	toFolder := s.output != "" && (os.IsPathSeparator(s.output[len(s.output)-1]) || err == nil && info.IsDir())
	switch {
	case len(names) > 1 && s.output != "" && !toFolder:
		return nil, usagef("several instances need -o DIR/, with the slash")
	case len(names) > 1 && (s.start+s.require+s.exclude != "" || len(s.sideOutputs()) > 0):
		return nil, usagef("--start, --require, --exclude, --csv, --blocks, --mates, --routes and --mip-start take one instance")
	case s.solving.Certificate && s.output == "" && (s.json || len(names) > 1):
		return nil, usagef("--certificate goes into the solution file; add -o")
	case toFolder:
		if err := os.MkdirAll(s.output, 0o777); err != nil {
			return nil, outfile.Wrap(s.output, err)
		}
	}
	jobs, taken := make([]job, len(names)), map[string]bool{}
	for i, name := range names {
		jobs[i] = job{name: name, output: s.output, shared: len(names) > 1}
		if jobs[i].shared {
			jobs[i].memory = memoryEstimate(name)
		}
		if toFolder {
			jobs[i].output = filepath.Join(s.output, s.solutionName(name, taken))
		}
	}
	return jobs, nil
}

// solutionName is NAME.sol, or NAME.2.sol and so on for a later file with the same base name.
func (s *session) solutionName(instance string, taken map[string]bool) string {
	base := filepath.Base(instance)
	if len(s.specs) > 0 {
		base = "matroids"
	} else if instance == "-" {
		base = "stdin"
	}
	name := base + ".sol"
	for repeat := 2; taken[strings.ToLower(name)]; repeat++ { // some file systems ignore case
		name = fmt.Sprintf("%s.%d.sol", base, repeat)
	}
	taken[strings.ToLower(name)] = true
	return name
}

// solveBatch starts jobs in order, as workers and memory allow, and reports them in order.
func (s *session) solveBatch(ctx context.Context, jobs []job) error {
	collectLate(jobs)
	ctx, cancel := context.WithCancel(ctx)
	budget := max(1, s.memoryBudget()/2)
	memory, workers := semaphore.NewWeighted(budget), make(chan struct{}, s.jobs)
	type pending struct {
		outcome chan *outcome
		weight  int64 // held until the job is reported, since its solution is in memory until then
	}
	queue := make(chan pending, 16*min(s.jobs, len(jobs)))
	go func() {
		defer close(queue)
		for _, j := range jobs {
			p := pending{make(chan *outcome, 1), min(budget, j.memory)}
			_ = memory.Acquire(context.WithoutCancel(ctx), p.weight) // cannot fail
			workers <- struct{}{}
			queue <- p
			go func() {
				o := &outcome{job: j, err: fmt.Errorf("%s: %w", j.name, errNotStarted)}
				if ctx.Err() == nil {
					o = s.solve(ctx, j)
				}
				<-workers
				p.outcome <- o
			}()
		}
	}()
	defer cancel()
	report := newBatchReport(s, jobs)
	var failure error
	for p := range queue {
		if o := <-p.outcome; failure == nil {
			failure = report.add(o)
			if outfile.IsClosedPipe(failure) && s.output != "" { // the solutions are still wanted
				failure = nil
			}
			if failure != nil {
				cancel()
			}
		}
		memory.Release(p.weight)
	}
	if outfile.IsClosedPipe(failure) && report.failed > 0 {
		return exitStatus(statusFailed)
	}
	if failure != nil {
		return stdoutError(failure)
	}
	return report.finish()
}

var errNotStarted = errors.New("stopped before it was started")

// batchReport prints outcomes as JSON lines, as summaries beside -o, or as a table.
type batchReport struct {
	*session
	nameWidth               int
	lastReadAs              string // a table says it only when it changes
	solved, failed, stopped int
}

func newBatchReport(s *session, jobs []job) *batchReport {
	r := &batchReport{session: s, nameWidth: len("file")}
	for _, j := range jobs {
		r.nameWidth = max(r.nameWidth, utf8.RuneCountInString(escape.Text(j.name)))
	}
	return r
}

func (r *batchReport) add(o *outcome) error {
	first := r.solved+r.failed+r.stopped == 0
	r.console.warn(o.notes)
	switch {
	case errors.Is(o.err, errNotStarted) || o.err == nil && o.result.Stopped:
		r.stopped++
	case o.err != nil:
		r.failed++
		r.console.errorf("%v", o.err)
	default:
		r.solved++
	}
	switch {
	case r.json:
		return o.writeJSON(r.stdout, r.solving.Seed)
	case r.output == "":
		if o.err == nil && o.readAs != r.lastReadAs {
			r.lastReadAs = o.readAs
			r.console.sayf("%s: read as: %s", o.name, o.readAs)
		}
		return r.printRow(o, first)
	case o.err == nil:
		lines := o.summary()
		lines[1] += "; written to " + o.output
		r.console.say(lines)
	}
	return nil
}

func (r *batchReport) printRow(o *outcome, first bool) (err error) {
	const row = "%-*s  %-12s  %10v  %10v  %11v  %-8s  %7s%s\n"
	value, bound := "size", "upper bound"
	if r.weighs() {
		value, bound = weightWords(r.solving.Objective)
	}
	if first {
		_, err = fmt.Fprintf(r.stdout, row, r.nameWidth, "file", "problem", "elements", value, bound, "ratio", "seconds", "")
	}
	if err == nil && o.err != nil {
		_, err = fmt.Fprintf(r.stdout, "%-*s  error: %v\n", r.nameWidth, escape.Text(o.name), escape.Text(o.err.Error()))
	} else if err == nil {
		remark := strings.TrimRight("  "+o.result.Caveat, " ")
		if o.result.Stopped {
			remark += "  stopped"
		}
		value, bound, ratio := o.figures()
		_, err = fmt.Fprintf(r.stdout, row, r.nameWidth, escape.Text(o.name), o.problem, o.elements, value, bound, ratio,
			fmt.Sprintf("%.2f", (o.read+o.solve).Seconds()), remark)
	}
	return err
}

// figures are those of the objective. One that puts size first has no ratio unless it is optimal.
func (o *outcome) figures() (value, bound any, ratio string) {
	r := o.result
	switch {
	case r.Weighing == nil:
		return len(r.Elements), r.UpperBound, provedRatio(len(r.Elements), r.UpperBound)
	case o.objective == solver.Weight || r.Optimal():
		return r.Weighing.Weight, r.Weighing.Bound, provedRatio(weightRatio(r.Weighing), 1e6)
	}
	return r.Weighing.Weight, r.Weighing.Bound, "-"
}

func (r *batchReport) finish() error {
	r.console.sayf("%d solved, %d failed, %d stopped early", r.solved, r.failed, r.stopped)
	switch {
	case r.failed > 0:
		return exitStatus(statusFailed)
	case r.stopped > 0:
		return exitStatus(statusStopped)
	}
	return nil
}
