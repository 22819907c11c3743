package command

// This file is the command as the child process of the Python package. It answers requests until its input ends.

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"io"
	"os"
	"runtime/debug"
	"time"

	"github.com/mis-solve/mis-solve/cmd/internal/wire"
	"github.com/mis-solve/mis-solve/solver"
)

// workerFlag is in no help, since the protocol is private. Its number changes with the protocol.
const workerFlag = "--python-worker=1"

const (
	// smallRequest is the count of numbers up to which the cost of one call matters more than memory.
	smallRequest = 1 << 18
	// instantTable is the same for a table that is solved too soon to be worth a timer.
	instantTable = 1 << 14
	// smallGCPercent spares a run of small requests most collections.
	smallGCPercent = 800
	// watchDelay is how long a request runs before the worker looks out for the end of its parent.
	watchDelay = 20 * time.Millisecond
)

func serve(stdin io.Reader, stdout, stderr io.Writer) (status int) {
	in, out, console := bufio.NewReader(stdin), bufio.NewWriterSize(stdout, 64<<10), newConsole(stderr)
	console.program, console.quiet = "mis-solve", true
	debug.SetGCPercent(smallGCPercent)
	for {
		request, err := wire.Read(in)
		if err == nil {
			s := &session{stdout: io.Discard, console: console}
			err = s.answerWhileParentLives(request, in, out)
		}
		switch {
		case errors.Is(err, io.EOF):
			return statusOK
		case err != nil:
			console.errorf("%v", err)
			return statusFailed
		}
	}
}

// answerWhileParentLives ends the process if the input closes meanwhile. That is also how Python stops a solve.
func (s *session) answerWhileParentLives(request *wire.Request, in *bufio.Reader, out *bufio.Writer) error {
	if request.Kind == "table" && request.Numbers <= instantTable {
		return s.answer(request).Write(out)
	}
	watched := make(chan struct{})
	watch := time.AfterFunc(watchDelay, func() {
		if _, err := in.Peek(1); err != nil {
			exitNow(statusOK, func() {})
		}
		close(watched)
	})
	err := s.answerInLittleMemory(request, out)
	if err == nil && !watch.Stop() {
		<-watched
	}
	return err
}

// answerInLittleMemory gives a large request's memory back, since the worker may now be idle for long.
func (s *session) answerInLittleMemory(request *wire.Request, out *bufio.Writer) error {
	if request.Kind != "command" && request.Numbers <= smallRequest {
		return s.answer(request).Write(out)
	}
	collectEarly()
	err := s.answer(request).Write(out)
	*request, s.solving, s.deliver = wire.Request{}, solver.Options{}, nil
	debug.FreeOSMemory()
	debug.SetGCPercent(smallGCPercent)
	return err
}

func (s *session) answer(request *wire.Request) *wire.Reply {
	reply, solve := &wire.Reply{}, s.solveArrays
	if request.Kind == "command" {
		solve = s.solveFile
	}
	if err := solve(request, reply); err != nil {
		return &wire.Reply{Error: err.Error(), Named: reply.Named}
	}
	return reply
}

// solveFile is a run of the command, whose outcome goes into the reply.
func (s *session) solveFile(request *wire.Request, reply *wire.Reply) error {
	if err := os.Chdir(request.Folder); err != nil {
		return err
	}
	s.input.Stdin = noStdin{}
	s.deliver = func(o *outcome) error {
		if o.err != nil {
			return o.err
		}
		s.fillReply(reply, o)
		var table bytes.Buffer
		if o.writeTable != nil && o.writeTable(&table) == nil { // a stream keeps no weights for one
			reply.AddText("table", table.Bytes())
			reply.HasText = o.labels != nil
		}
		return nil
	}
	err := s.dispatch(context.Background(), request.Arguments)
	if err == nil && reply.Outcome == nil {
		return errors.New("these flags solve nothing")
	}
	return err
}

// noStdin keeps a file named - from reading the requests.
type noStdin struct{}

func (noStdin) Read([]byte) (int, error) { return 0, errors.New("it cannot be read from Python") }

func (s *session) fillReply(reply *wire.Reply, o *outcome) {
	elements := make([]int64, len(o.result.Elements))
	for i, e := range o.result.Elements {
		elements[i] = int64(e)
	}
	reply.Outcome = o.inJSON(s.solving.Seed)
	reply.AddNumbers("elements", elements)
}
