package command

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/mis-solve/mis-solve/formats"
)

// inputFiles lists every file that the command will read.
func (s *session) inputFiles() []string {
	all := slices.Concat(s.operands, formats.SpecFiles(s.specs), s.input.Capacities[:], s.input.Minimums[:], []string{s.start, s.solution, s.require, s.exclude, s.input.Weights})
	return slices.DeleteFunc(all, func(path string) bool { return path == "" })
}

// instanceNames returns the files, or one name for all the specs.
func (s *session) instanceNames() ([]string, error) {
	fromStdin := len(slices.DeleteFunc(s.inputFiles(), func(path string) bool { return path != "-" }))
	switch {
	case len(s.specs) > 0 && len(s.operands) > 0:
		return nil, usagef("give files or --matroid specs, not both; each spec needs its own --matroid")
	case fromStdin > 1:
		return nil, usagef("only one file can be standard input")
	case len(s.specs) > 0:
		return []string{strings.Join(s.specs, " ")}, nil
	case len(s.operands) == 0:
		return nil, usagef("name a file, - for standard input, or --matroid specs")
	}
	return s.operands, nil
}

// onlyName is that of the one instance of a command that takes no more.
func (s *session) onlyName() (string, error) {
	names, err := s.instanceNames()
	if err == nil && len(names) > 1 {
		err = usagef("this command takes one instance, not %d files", len(names))
	}
	if err != nil {
		return "", err
	}
	return names[0], nil
}

func (s *session) readOnly() (*formats.Instance, string, error) {
	name, err := s.onlyName()
	if err != nil {
		return nil, "", err
	}
	in, err := s.read(job{name: name})
	s.console.clearProgress()
	if err == nil {
		s.console.warn(in.Notes)
	}
	return in, name, err
}

func (s *session) inputOptions(j job) formats.Options {
	options := s.input
	if s.showsProgress(j) {
		options.Progress = s.console.drawBar
	}
	return options
}

func (s *session) read(j job) (in *formats.Instance, err error) {
	options := s.inputOptions(j)
	options.MaxElements = s.elementsThatFit()
	if len(s.specs) > 0 {
		in, err = formats.ReadSpecs(s.specs, options)
	} else {
		in, err = formats.Read(j.name, options)
	}
	if errors.Is(err, formats.ErrMemory) {
		err = fmt.Errorf("%w; %s", err, streamHint)
	}
	return in, err
}

var errStoppedReading = errors.New("stopped while reading")

// readingGrace lets a read that is nearly done finish after a stop, which gives a real bound.
const readingGrace = 500 * time.Millisecond

// untilStopped waits for a read, or abandons it: one from a pipe cannot be interrupted.
func untilStopped[T any](ctx context.Context, name string, read func() (T, error)) (T, error) {
	var result, nothing T
	done := make(chan error, 1)
	go func() {
		var err error
		result, err = read()
		done <- err
	}()
	select {
	case err := <-done:
		return result, err
	case <-ctx.Done():
	}
	select {
	case err := <-done:
		return result, err
	case <-time.After(readingGrace):
		return nothing, fmt.Errorf("%s: %w", name, errStoppedReading)
	}
}
