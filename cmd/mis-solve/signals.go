package main

import (
	"context"
	"os"
	"os/signal"
	"syscall"

	"github.com/mis-solve/mis-solve/cmd/internal/outfile"
)

// abort ends the process now, and leaves no file half written.
func (s *session) abort(status int, format string, args ...any) {
	outfile.RemoveTemporaries()
	s.console.errorf(format, args...)
	os.Exit(status)
}

// onSignals calls first, if it is not nil, at the first SIGINT or SIGTERM, and aborts at the next.
func (s *session) onSignals(first func()) (release func()) {
	signals := make(chan os.Signal, 2)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	go func() {
		for received := range signals {
			if first == nil {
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
