// A team runs steps of a few microseconds on all cores. Waking a thread takes longer than such a step, so between
// steps the helpers spin. A step waits only for the tasks that were begun, and never for a helper to arrive.

package par

import (
	"runtime"
	"sync/atomic"
	"time"
)

const (
	// patience is how long a worker spins before it gives up its core. It outlasts the caller's work between steps.
	patience = 500 * time.Microsecond
	// turn is how long it spins before other goroutines may run.
	turn = 50 * time.Microsecond
)

// Gap is a field that keeps what different cores write on different cache lines.
type Gap [64]byte

// Team is for one goroutine with many short steps in a row. It needs no closing: an idle helper ends.
type Team struct {
	current atomic.Pointer[step]
	present []atomic.Bool // by worker; worker 0 is the caller
	wake    chan struct{} // tells a caller that has stopped spinning of the end of its step
}

// step is one call of [Team.Each].
type step struct {
	do     func(task int)
	shares []share // by worker
	// unfinished counts the tasks, and one more until the caller stops spinning.
	unfinished atomic.Int32
}

// share is the consecutive tasks that a worker takes first.
type share struct {
	next atomic.Int32
	end  int32
	_    Gap
}

// NewTeam returns a team with a worker for each core. More would only spin in each other's way.
func NewTeam() *Team {
	workers := min(runtime.GOMAXPROCS(0), runtime.NumCPU())
	return &Team{present: make([]atomic.Bool, workers), wake: make(chan struct{}, 1)}
}

// Each is like the function [Each]. A worker starts with the same share of the tasks in every step, so their data
// stays in its cache.
func (t *Team) Each(n int, do func(task int)) {
	workers := min(n, len(t.present))
	if workers <= 1 {
		for task := range n {
			do(task)
		}
		return
	}
	s := &step{do: do, shares: make([]share, workers)}
	for worker := range workers {
		s.shares[worker].next.Store(int32(worker * n / workers))
		s.shares[worker].end = int32((worker + 1) * n / workers)
	}
	s.unfinished.Store(int32(n) + 1)
	t.current.Store(s)
	for worker := 1; worker < workers; worker++ {
		if !t.present[worker].Load() {
			t.present[worker].Store(true)
			go t.help(worker)
		}
	}
	s.unfinished.Add(-s.drain(0))
	if !spinUntil(func() bool { return s.unfinished.Load() == 1 }) && s.unfinished.Add(-1) > 0 {
		<-t.wake
	}
}

// help takes part in steps until none comes in time.
func (t *Team) help(worker int) {
	var s *step
	for spinUntil(func() bool { return t.current.Load() != s }) {
		s = t.current.Load()
		if worker >= len(s.shares) {
			continue
		}
		if done := s.drain(worker); done > 0 && s.unfinished.Add(-done) == 0 {
			t.wake <- struct{}{}
		}
	}
	t.present[worker].Store(false)
}

// drain runs a worker's share and then what is left of the others. It returns the number of tasks that it ran.
func (s *step) drain(worker int) (done int32) {
	for i := range s.shares {
		from := &s.shares[(worker+i)%len(s.shares)]
		for from.next.Load() < from.end {
			if task := from.next.Add(1) - 1; task < from.end {
				s.do(int(task))
				done++
			}
		}
	}
	return done
}

// spinUntil reports whether a condition came true within patience.
func spinUntil(condition func() bool) bool {
	const triesPerClock = 256
	began := time.Now()
	for waited, yielded := time.Duration(0), time.Duration(0); waited < patience; waited = time.Since(began) {
		for range triesPerClock {
			if condition() {
				return true
			}
		}
		if waited > yielded+turn {
			runtime.Gosched()
			yielded = waited
		}
	}
	return false
}
