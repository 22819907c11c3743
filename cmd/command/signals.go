package command

import (
	"context"
	"os"
	"os/signal"
	"syscall"

	"github.com/mis-solve/mis-solve/cmd/internal/outfile"
	"github.com/mis-solve/mis-solve/internal/cleanup"
)

// abort ends the process now, with a message.
func (s *session) abort(status int, format string, args ...any) {
	exitNow(status, func() { s.console.errorf(format, args...) })
}

// exitNow leaves no file half written and no job on a cluster.
func exitNow(status int, lastWords func()) {
	outfile.Abandon()
	lastWords()
	cleanup.Run()
	os.Exit(status)
}

// onSignals calls first, if it is not nil, at the first SIGINT or SIGTERM, and aborts at the next.
// SIGHUP aborts at once. A signal that the process was told to ignore stays ignored.
func (s *session) onSignals(first func()) (release func()) {
	signals := make(chan os.Signal, 2)
	for _, wanted := range []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGHUP} {
		if !signal.Ignored(wanted) {
			signal.Notify(signals, wanted)
		}
	}
	go func() {
		for received := range signals {
			if first == nil || received == syscall.SIGHUP {
				s.abort(128+int(received.(syscall.Signal)), "ended by a signal; nothing more was written")
			}
			first()
			first = nil
		}
	}()
	return func() {
		signal.Stop(signals)
		close(signals)
	}
}

// stopOnSignal returns a context that the first signal ends.
func (s *session) stopOnSignal(ctx context.Context) (context.Context, func()) {
	ctx, cancel := context.WithCancel(ctx)
	release := s.onSignals(func() {
		cancel()
		s.console.sayf("stopping with the best solution so far; a second signal ends at once")
	})
	return ctx, func() { release(); cancel() }
}
