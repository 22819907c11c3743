package input

import (
	"io"
	"sync"
	"sync/atomic"
)

// replayLimit is the most of a pipe that is kept.
const replayLimit = 64 << 20

// Replays keeps the start of each pipe in memory, so that a reader that guessed wrongly can begin again.
type Replays struct{ pipes map[string]*recording }

// recording is locked, since the decoder of an abandoned reading may still be reading ahead.
type recording struct {
	mutex sync.Mutex
	pipe  io.ReadCloser
	data  []byte
	// current is the one reader that may read.
	current *replay
	lost    atomic.Bool // data is no longer all that was read
}

type replay struct {
	*recording
	offset int
}

func (r *Replays) record(path string, pipe io.ReadCloser) io.Reader {
	if r.pipes == nil {
		r.pipes = map[string]*recording{}
	}
	r.pipes[path] = &recording{pipe: pipe}
	return r.reopen(path)
}

// reopen returns a reader from the start of a pipe, or nil if it has no whole recording.
func (r *Replays) reopen(path string) io.Reader {
	if !r.isWhole(path) {
		return nil
	}
	recorded := r.pipes[path]
	recorded.mutex.Lock()
	defer recorded.mutex.Unlock()
	recorded.current = &replay{recording: recorded}
	return recorded.current
}

func (r *Replays) isWhole(path string) bool {
	return r != nil && r.pipes[path] != nil && !r.pipes[path].lost.Load()
}

func (r *Replays) forget(path string) {
	if r.isWhole(path) {
		r.pipes[path].lost.Store(true)
	}
}

// Close closes the pipes.
func (r *Replays) Close() {
	for _, recorded := range r.pipes {
		_ = recorded.pipe.Close()
	}
}

func (r *replay) Read(p []byte) (n int, err error) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	switch {
	case r.current != r:
		return 0, io.ErrClosedPipe
	case r.offset < len(r.data):
		n = copy(p, r.data[r.offset:])
	case r.lost.Load():
		r.data = nil
		n, err = r.pipe.Read(p)
	default:
		n, err = r.pipe.Read(p)
		r.data = append(r.data, p[:n]...)
		if len(r.data) > replayLimit {
			r.lost.Store(true)
		}
	}
	r.offset += n
	return n, err
}
