// Package fast names what built-in matroids and their sets offer beyond oracles.Matroid and
// oracles.Set. Every interface is optional: the solver has a plain way to the same answer.
package fast

import "math/bits"

// Builtin is a matroid whose different sets may be used at the same time.
type Builtin interface {
	// RankCeiling is an upper bound on the rank that costs no queries.
	RankCeiling() int
}

// Classes is a matroid that may allow at most one element of each class. Two of those are a
// bipartite matching.
type Classes interface {
	// Side returns nil if some class takes more than one element.
	Side() *Side
}

// Partition is a matroid that limits each class.
type Partition interface {
	// Classes has capacities of any size.
	Classes() *Side
}

// Side is one side of a bipartite graph: element e ends at vertex Class[e], below Count.
type Side struct {
	Class    []uint32
	Count    int
	Capacity []uint32 // by class; nil if all are 1
	Original []uint32 // the caller's number for each class; nil if they are the same
	Nameless bool     // its one class cannot stand in a certificate
}

// CapacityOf returns how many elements a class takes.
func (s *Side) CapacityOf(class uint32) uint32 {
	if s.Capacity == nil {
		return 1
	}
	return s.Capacity[class]
}

// Routable is a gammoid: a set is independent when a network can bring a unit to the terminal of
// each of its elements. Two of those, joined element by element, are one maximum flow.
type Routable interface {
	Network() *Network
}

// Network has the nodes below len(Supply).
type Network struct {
	Supply   []uint32
	Terminal []uint32 // by element
	// Links visits the arcs in the same order every time. It is nil if there are none.
	Links     func(visit func(from, to, capacity uint32))
	LinkCount int
}

// Edges is a graphic matroid.
type Edges interface {
	// Ends returns the two ends of each element, which are below vertices.
	Ends() (u, v []uint32, vertices int)
}

// Reducible is a matroid M that has minors of its own kind.
type Reducible[M any] interface {
	// Minor has kept[i] as its element i, and a set is independent there if it is so here, together with
	// the contracted elements. Those are independent. Unless M is [Factorable], they span no kept element.
	Minor(kept, contracted []uint32) (M, error)
}

// Inexact is a matroid whose "no" may be wrong. Its ranks, and so its bounds, carry a caveat.
type Inexact interface {
	// Caveat is Probabilistic, Numerical or empty.
	Caveat() string
}

// The caveats, from weaker to stronger.
const (
	Probabilistic = "probabilistic"
	Numerical     = "numerical"
)

// Factorable is a linear matroid. It works on many elements at once, and chooses their order itself.
type Factorable interface {
	// Select returns a largest independent subset of the elements. Over the reals its least singular
	// value is above floor, and above the tolerance. It is incomplete if stopped.
	Select(elements []uint32, floor float64, stopped func() bool) Selection
	// NewTableau factors independent members. It returns nil if they are not, or if stopped.
	NewTableau(members []uint32, stopped func() bool) Tableau
	// Relaxation is a gammoid in which every independent set is independent too.
	Relaxation() *Network
	// IsDense is true if the first growing set must copy all the entries.
	IsDense() bool
	// Tolerance is 0 for an exact field.
	Tolerance() float64
}

// Selection is an independent set, and what finding it has shown.
type Selection struct {
	Elements []uint32
	Calls    int
	// Least estimates the least singular value over the reals. It is 0 over an exact field.
	Least float64
	// Borderline is true if a singular value lies so near the tolerance that the rank is a matter of taste.
	Borderline bool
	// FillsIn is true if elimination took far more work than the entries.
	FillsIn bool
}

// Tableau is an independent set that changes, and answers for many elements at once. It may miss a
// partner, with a small chance. Over the reals it passes over what is below a threshold.
type Tableau interface {
	// Addable lists elements that are no members and can be added, the most independent first.
	Addable(threshold float64) []uint32
	// Circuits returns the members in the circuits of some elements.
	Circuits(elements []uint32, threshold float64) []uint32
	// Cuts returns the elements whose circuit holds one of some members. It may also return members, and
	// elements that can be added.
	Cuts(members []uint32, threshold float64) []uint32
	// Prepare reports whether in can take the place of the member out, or be added if out is ids.None.
	Prepare(out, in uint32, threshold float64) bool
	// Commit makes the change that was prepared last, and reports whether the tableau is still of use.
	Commit() bool
}

// Sieve is a set that answers CanAdd for many elements at once.
type Sieve interface {
	// KeepAddable filters the list in place and keeps its order.
	KeepAddable(elements []uint32) []uint32
}

// Loader is a set that can take many elements faster at once than one by one.
type Loader interface {
	// AddAll adds all the elements, or reports false and adds none: if they are too few for it to pay,
	// are not independent, or the run has stopped.
	AddAll(elements []uint32, stopped func() bool) bool
}

// Prefetcher is a set whose queries wait mostly for memory.
type Prefetcher interface {
	// Prefetch loads what queries about the elements will need, so that the misses overlap.
	Prefetch(elements []uint32)
}

// Planner is a set whose cost depends on the order of additions.
type Planner interface {
	// Plan reorders elements that are about to be offered.
	Plan(elements []uint32)
}

// Crowder is a set that can tell how contested its addable elements are.
type Crowder interface {
	// Crowding sets level[i] to the Level of the number of live elements, live[i] included,
	// that compete for the scarcest thing that live[i] would use.
	Crowding(live []uint32, level []uint8)
}

// MaxLevel is the largest Level.
const MaxLevel = 63

// Level puts a count on a scale that is exact below 16 and logarithmic above.
func Level(count uint32) uint8 {
	if count < 16 {
		return uint8(count)
	}
	width := bits.Len32(count)
	return uint8(min(MaxLevel, 16+4*(width-5)+int(count>>(width-3)&3)))
}

// Walk appends the exchange partners of x to found. It may leave out those that it has
// returned before, which keeps a whole search linear. It keeps answering for the members
// that it was made with, even if the set grows.
type Walk func(x uint32, found []uint32) []uint32

// Circuits is a set that can follow exchanges from outside in.
type Circuits interface {
	// WalkCircuits maps an element that cannot be added to the members of its circuit.
	WalkCircuits(members []uint32) Walk
}

// Cuts is a set that can follow exchanges from inside out.
type Cuts interface {
	// WalkCuts maps a member to the elements whose circuit holds it. The walk may also return
	// members and addable elements, which the caller skips.
	WalkCuts(members []uint32) Walk
}

// Exchangeable is a matroid with a set that can also lose members, at a cost far below that of a new set.
type Exchangeable interface {
	NewExchanger(members []uint32) Exchanger
}

// Exchanger follows one augmenting path at a time.
type Exchanger interface {
	CanAdd(e int) bool
	// Circuit appends all members of the circuit of e, which cannot be added.
	Circuit(e uint32, found []uint32) []uint32
	// Cut appends all elements whose circuit holds a member, and perhaps some that can be added. It
	// appends nothing if that would take long.
	Cut(member uint32, found []uint32) []uint32
	// Augment takes members out and puts one more in. The result must be independent, and span the old set.
	Augment(out, in []uint32)
}

// Recorder is a set that can list whole circuits, at some cost in memory.
type Recorder interface {
	// Record must be called while the set is empty.
	Record()
	// Circuit appends all members of the circuit of e, which cannot be added.
	Circuit(e uint32, found []uint32) []uint32
}

// Fallible is a matroid whose sets can run out of memory. They then refuse every element.
type Fallible interface {
	Err() error
}

// Int is 1 for true and 0 for false. It compiles without a branch.
func Int(b bool) int {
	if b {
		return 1
	}
	return 0
}
