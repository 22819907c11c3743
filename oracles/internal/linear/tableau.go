// Fundamental circuits and cuts of a linear matroid, from a basis that changes. As in the revised
// simplex method, the tableau B⁻¹A is never formed. A circuit is the support of one of its columns
// (FTRAN), and a cut that of a row (BTRAN).
//
// Invariant: B is the LU factors times one eta matrix for each exchange since they were made. That is
// Dantzig and Orchard-Hays' product form of the inverse. B is factored again when the etas cost more
// than that would.
//
// A random combination of columns, or of rows, has the union of their supports with high probability. So
// a few solves answer for a whole layer of a search. Each takes time in proportion to the entries of the
// factors and the etas, and for a cut also of A.

package linear

import (
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/mis-solve/mis-solve/internal/bitset"
	"github.com/mis-solve/mis-solve/internal/fast"
	"github.com/mis-solve/mis-solve/internal/ids"
	"github.com/mis-solve/mis-solve/internal/mem"
	"github.com/mis-solve/mis-solve/internal/random"
)

// tableau is the factors of a basis, and the exchanges since.
type tableau[V number] struct {
	*factors[V]
	etas       []eta[V]
	etaEntries int      // in all etas
	memberAt   []uint32 // by pivot row, or ids.None
	rowOf      map[uint32]uint32
	draws      random.Source

	// next and nextMember are the exchange that Prepare has found, for Commit.
	next        eta[V]
	nextMember  uint32
	x, products []V
	// leastPivot is the smallest pivot that Prepare accepts until Addable is called again. Addable's
	// list goes stale: once a column is added, those nearly parallel to it have little remainder left.
	// It stays 0 for a caller that has no such list.
	leastPivot, nextLeastPivot float64
	hasListedAddable           bool
}

var _ fast.Tableau = (*tableau[float64])(nil)

// eta is the elementary factor of one exchange: the coefficients of the entering column. inverse is that
// of its pivot, in row, and the entries are the others.
type eta[V number] struct {
	row     uint32
	inverse V
	entries[V]
}

func (a *algebra[V]) newTableau(members int) *tableau[V] {
	return &tableau[V]{draws: a.seed.Fork(uint64(members)), x: make([]V, a.rows), products: make([]V, a.Len())}
}

func (a *algebra[V]) tableauOf(members []uint32, stopped func() bool) fast.Tableau {
	t := a.newTableau(len(members))
	if !t.refactor(a, members, stopped) {
		return nil
	}
	return t
}

// refactor factors the members from scratch. It reports false if they are dependent, or if stopped.
func (t *tableau[V]) refactor(a *algebra[V], members []uint32, stopped func() bool) bool {
	j := a.newJob(members, stopped)
	j.solves = true
	f, _ := j.choose(0)
	if f == nil || len(f.members) < len(members) || stopped() {
		return false
	}
	t.load(f)
	return true
}

func (t *tableau[V]) load(f *factors[V]) {
	t.factors, t.etas, t.etaEntries = f, nil, 0
	t.memberAt = mem.Filled[uint32](f.rows, ids.None)
	t.rowOf = make(map[uint32]uint32, len(f.members))
	for k, member := range t.members {
		t.memberAt[t.pivotRows[k]], t.rowOf[member] = member, t.pivotRows[k]
	}
}

// coefficients sets x to B⁻¹ times a combination of columns.
func (t *tableau[V]) coefficients(columns []uint32, weights []V) {
	x := t.x
	clear(x)
	t.source.AddTo(x, columns, weights)
	t.solve(x)
	for i := range t.etas {
		if c := &t.etas[i]; x[c.row] != 0 {
			x[c.row] = t.field.Product(x[c.row], c.inverse)
			t.field.SubtractAt(x, c.rows, c.values, x[c.row])
		}
	}
}

// weight draws a coefficient for a random combination. A real one is at least 1/2 in size, so that it
// takes no entry far below the threshold.
func (t *tableau[V]) weight() V {
	w := t.field.Draw(&t.draws)
	if t.modulus == 0 {
		return V(math.Copysign(0.5+math.Abs(float64(w))/2, float64(w)))
	}
	return w
}

// roundingShare is how large rounding error may be in a solve, as a share of its largest value.
const roundingShare = 1e-13

func (t *tableau[V]) largest() float64 {
	if real, ok := any(t.x).([]float64); ok && len(real) > 0 {
		return floats.Norm(real, math.Inf(1))
	}
	return 0
}

// scores returns, for each column, the size of its entry in a random combination of some rows of the
// tableau. If relative is set, it is divided by the largest entry of that combination of the rows of
// B⁻¹, where that exceeds 1.
func (t *tableau[V]) scores(rows []uint32, relative bool) []float64 {
	scores := make([]float64, t.Len())
	for repeat := 0; repeat < t.repeats && len(rows) > 0; repeat++ {
		clear(t.x)
		for _, row := range rows {
			t.x[row] = t.weight()
		}
		for _, c := range slices.Backward(t.etas) {
			t.subtractDot(t.x, c.row, c.entries)
			t.x[c.row] = t.field.Product(t.x[c.row], c.inverse)
		}
		t.solveTransposed(t.x)
		t.source.Dots(t.x, t.products)
		noise, scale := roundingShare*t.largest(), 1.0
		if relative {
			scale /= max(1, t.largest())
		}
		for col, product := range t.products {
			if size := t.magnitude(product); size > noise {
				scores[col] = max(scores[col], size*scale)
			}
		}
	}
	return scores
}

func above(scores []float64, threshold float64) (found []uint32) {
	for i, score := range scores {
		if score > threshold {
			found = append(found, uint32(i))
		}
	}
	return found
}

// freeRows lists the rows that have no pivot.
func (t *tableau[V]) freeRows() (free []uint32) {
	for row, member := range t.memberAt {
		if member == ids.None {
			free = append(free, uint32(row))
		}
	}
	return free
}

func (t *tableau[V]) Addable(threshold float64) []uint32 {
	t.leastPivot, t.hasListedAddable = 0, true
	scores := t.scores(t.freeRows(), true)
	found := slices.DeleteFunc(above(scores, threshold), func(col uint32) bool {
		_, isMember := t.rowOf[col]
		return isMember
	})
	t.draws.Shuffle(found)
	if t.modulus == 0 { // sort by binary exponent only, so that similar scores stay shuffled
		slices.SortStableFunc(found, func(a, b uint32) int { return math.Ilogb(scores[b]) - math.Ilogb(scores[a]) })
	}
	return found
}

func (t *tableau[V]) Cuts(members []uint32, threshold float64) []uint32 {
	rows := make([]uint32, len(members))
	for i, member := range members {
		rows[i] = t.rowOf[member]
	}
	return above(t.scores(rows, false), threshold)
}

func (t *tableau[V]) Circuits(elements []uint32, threshold float64) []uint32 {
	found, weights := bitset.New(t.Len()), make([]V, len(elements))
	for repeat := 0; repeat < t.repeats && (repeat == 0 || len(elements) > 1); repeat++ {
		for i := range weights {
			weights[i] = t.weight()
		}
		if len(weights) == 1 {
			weights[0] = 1
		}
		t.coefficients(elements, weights)
		least := max(threshold, roundingShare*t.largest())
		for row, member := range t.memberAt {
			if member != ids.None && t.magnitude(t.x[row]) > least {
				found.Add(member)
			}
		}
	}
	return bitset.Members[uint32](found)
}

func (t *tableau[V]) Prepare(out, in uint32, threshold float64) bool {
	t.coefficients([]uint32{in}, []V{1})
	row, size := t.rowOf[out], 0.0
	for r, member := range t.memberAt {
		if m := t.magnitude(t.x[r]); member == out && m > size {
			row, size = uint32(r), m
		}
	}
	if size <= max(threshold, roundingShare*t.largest(), t.leastPivot) {
		return false
	}
	t.nextLeastPivot = 0
	if out == ids.None && t.hasListedAddable {
		t.nextLeastPivot = usualRatio * min(1, size)
	}
	t.next, t.nextMember = eta[V]{row: row, inverse: t.field.Inverse(t.x[row])}, in
	for r, value := range t.x {
		if value != 0 && uint32(r) != row {
			t.next.add(uint32(r), value)
		}
	}
	return true
}

func (t *tableau[V]) Commit() bool {
	row := t.next.row
	t.leastPivot = max(t.leastPivot, t.nextLeastPivot)
	delete(t.rowOf, t.memberAt[row])
	t.memberAt[row], t.rowOf[t.nextMember] = t.nextMember, row
	t.etas = append(t.etas, t.next)
	t.etaEntries += len(t.next.rows)
	// Refactor once the etas have cost as much as that would. Each exchange takes a few solves, and on
	// average a solve has applied half of the etas.
	const leastEtas, solvesEach = 32, 2
	if len(t.etas) < leastEtas || float64(solvesEach*t.etaEntries*len(t.etas)) < t.work+100*float64(t.rows) {
		return true
	}
	return t.refactor(t.algebra, slices.Sorted(maps.Keys(t.rowOf)), t.stopped)
}
