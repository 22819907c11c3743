// The heaviest b-matching of a dense table, which never lists all its edges.
//
// An auction bids on the table itself, with a shortlist for each row. Its best edges make a sparse core, which is
// solved exactly. Then the whole table is priced, and the entries that gain more than their ends' prices enter the
// core, until none does. That is column generation, as in Volgenant's LAPMOD.
//
// A pass over the table costs about a nanosecond an entry, and a solve takes from five passes to a few hundred.

package weightedmatching

import (
	"context"
	"slices"

	"github.com/mis-solve/mis-solve/internal/bitset"
	"github.com/mis-solve/mis-solve/internal/duals"
	"github.com/mis-solve/mis-solve/internal/gains"
	"github.com/mis-solve/mis-solve/internal/grid"
	"github.com/mis-solve/mis-solve/internal/ids"
	"github.com/mis-solve/mis-solve/internal/mem"
	"github.com/mis-solve/mis-solve/internal/wide"
	"github.com/mis-solve/mis-solve/solver/internal/answer"
	"github.com/mis-solve/mis-solve/solver/internal/bidding"
	"github.com/mis-solve/mis-solve/solver/internal/primaldual"
	"github.com/mis-solve/mis-solve/solver/internal/request"
	"github.com/mis-solve/mis-solve/solver/internal/work"
)

// nearlyTight is the reduced cost, in units of ε, up to which an edge starts in the core.
const nearlyTight = 4 * refinementMargin

// table is one solve. Its vertices are the rows, and then the columns.
type table struct {
	// The network is the core. Its incumbent and bound are the core's alone.
	*network
	elements []uint32   // of the table, for each edge of the core
	inCore   bitset.Set // by element

	sides   grid.Table
	grid    *grid.Grid
	gains   gains.List
	degrees []uint32
	// scarce is the side that can take fewer edges, and mostEdges their number.
	scarce, mostEdges int
	// cover is a minimum cover if size comes first, and otherwise empty.
	cover bitset.Set

	request   request.Request
	answer    *answer.Answer
	incumbent []uint32 // in the table's numbers
	best      wide.Int // its gain
	size      answer.SizeBound
}

// SolveTable is the driver for a dense table, from a start that keeps to its capacities. It is always exact.
// It returns nil if the table's edges must be listed after all.
func SolveTable(ctx context.Context, sides grid.Table, req request.Request, start []uint32) *answer.Answer {
	t := newTable(ctx, sides, req)
	if slices.Contains(t.Capacity, 0) || !canApproximate(req.Gains) || !t.findLargest() {
		return nil
	}
	if req.Objective == request.SizeFirst {
		t.BigM = primaldual.BigMFor(req.Gains, t.size.Value)
	} else {
		clear(t.cover)
	}
	t.best = t.total(t.incumbent)
	if !t.SizeFirst() {
		t.offer(nil)
	}
	t.offer(start)
	approximate := t.bid
	if t.isSmallAssignment() {
		approximate = t.augment
	}
	h, epsilon := approximate()
	outside := t.generateColumns(h, epsilon)
	t.conclude(h, outside)
	return t.answer
}

func newTable(ctx context.Context, sides grid.Table, req request.Request) *table {
	cells := sides[0].Axis.Grid
	degrees := cells.Degrees()
	t := &table{
		sides: sides, grid: cells, gains: req.Gains, degrees: slices.Concat(degrees[:]...), inCore: bitset.New(cells.Len()),
		request: req, answer: &answer.Answer{},
	}
	g := &Graph{Offset: uint32(cells.Rows), Vertices: len(t.degrees), Left: bitset.Of(len(t.degrees), mem.Identity(cells.Rows))}
	var capacities [2]int
	for side, p := range sides {
		for line, class := range p.Axis.Classes {
			g.Capacity = append(g.Capacity, p.CapacityOf(line))
			capacities[side] += int(min(p.CapacityOf(line), degrees[side][line]))
			if req.Minimums.Exist() {
				g.Minimum = append(g.Minimum, req.Minimums.Of(side, class))
			}
		}
	}
	if capacities[1] < capacities[0] {
		t.scarce = 1
	}
	t.mostEdges = capacities[t.scarce]
	t.network = &network{Graph: g, Run: &primaldual.Run{Meter: work.NewMeter(ctx, req.Seed), Limit: work.Unlimited, Report: t.report}}
	return t
}

func (t *table) report(step string) {
	t.answer.AddStep(step)
	t.request.Report(request.Progress{Step: "search", Size: len(t.incumbent), UpperBound: t.size.Value, OracleCalls: t.Meter.Calls})
}

// sideOf returns a vertex's side, and its line there.
func (t *table) sideOf(v uint32) (side, line int) {
	if v < t.Offset {
		return 0, int(v)
	}
	return 1, int(v - t.Offset)
}

// addToCore does nothing for an element that is there.
func (t *table) addToCore(e uint32) {
	if t.inCore.Has(e) {
		return
	}
	t.inCore.Add(e)
	row, column := t.grid.Cell(int(e))
	t.elements, t.Weights = mem.Append(t.elements, e), mem.Append(t.Weights, t.gains.At(int(e)))
	t.U, t.V = mem.Append(t.U, uint32(row)), mem.Append(t.V, uint32(column))
}

func (t *table) total(elements []uint32) wide.Int {
	return gains.Total(t.gains, elements).Plus(t.BigM.Times(len(elements)))
}

// offer takes elements that keep to the capacities as the incumbent, if they meet the minimums and gain more.
func (t *table) offer(elements []uint32) {
	if total := t.total(elements); t.best.Less(total) && t.coversMinimums(elements, t.endsOf) {
		t.incumbent, t.best = elements, total
	}
}

func (t *table) endsOf(e uint32) (u, v uint32) {
	row, column := t.grid.Cell(int(e))
	return uint32(row), uint32(column) + t.Offset
}

// basePrices takes the offsets out of the gains, so that the auction's numbers are no larger than the weights.
func (t *table) basePrices() []wide.Int {
	base := make([]wide.Int, t.Vertices)
	for v := range uint32(t.Vertices) {
		if t.cover.Has(v) {
			base[v] = t.BigM
		}
		if side, _ := t.sideOf(v); side == t.scarce {
			base[v] = base[v].Plus(wide.Of(t.gains.Offset))
		}
	}
	return base
}

// bid runs the auction, and returns its edges and prices on a core that has all the nearly tight edges that it knows.
func (t *table) bid() (_ *hungarian, epsilon float64) {
	base := t.basePrices()
	a := t.newBidding(newEntries(t), t.grid.Len(), func(v uint32) uint32 { return t.degrees[v] }, base)
	for over := false; !over; {
		over = a.Phase() || a.IsOver()
	}
	if t.Halted() { // perhaps in the middle of a phase
		t.offer(elementsOf(a.Previous))
	}
	t.Report("auction")
	a.EachOffer(nearlyTight*a.Epsilon, t.addToCore)
	for _, p := range a.Pairs {
		t.addToCore(p.Edge)
	}
	h := t.hungarianOnCore(a.Chosen)
	h.adoptPrices(a.Prices, base)
	return h, a.Epsilon
}

func elementsOf(pairs []bidding.Pair) []uint32 {
	elements := make([]uint32, len(pairs))
	for i, p := range pairs {
		elements[i] = p.Edge
	}
	return elements
}

// hungarianOnCore chooses some elements of the table, which the core must have. Its prices are 0.
func (t *table) hungarianOnCore(chosen bitset.Set) *hungarian {
	t.Elements = nil
	t.Gain, t.Bound = wide.Int{}, beyondAll
	t.buildLists()
	h := t.newHungarian()
	for edge, e := range t.elements {
		if chosen.Has(e) && t.useful(uint32(edge)) {
			h.choose(uint32(edge))
		}
	}
	return h
}

func (t *table) chosenElements(h *hungarian) []uint32 {
	return mem.Pick(t.elements, bitset.Members[uint32](h.chosen))
}

// generateColumns solves the core and prices the table in turn. It returns what the entries outside the core gain
// beyond their ends' prices, which is 0 unless the run was stopped.
func (t *table) generateColumns(h *hungarian, epsilon float64) (outside wide.Int) {
	for perRow := 4; ; perRow = min(2*perRow, t.grid.Columns) {
		h.finish(epsilon)
		t.Report("paths")
		h.raiseLeft()
		entering, outside := t.price(h.prices, perRow)
		if len(entering) == 0 || t.Halted() {
			return outside
		}
		prices, chosen := h.prices, bitset.Of(t.grid.Len(), t.chosenElements(h))
		for _, e := range entering {
			t.addToCore(e)
		}
		*h = *t.hungarianOnCore(chosen)
		h.prices, epsilon = prices, 0
	}
}

// priceScarceSide is for a run that has stopped: a new auction then takes no bid, and only prices each vertex of that
// side by its best entry. That bounds a cost by the sum of the least ones, which an early phase's prices may not.
func (t *table) priceScarceSide() (h *hungarian, bound wide.Int) {
	h, _ = t.bid()
	_, outside := t.price(h.prices, 1)
	return h, h.dualObjective(false).Plus(outside)
}

// conclude fills in the answer.
func (t *table) conclude(h *hungarian, outside wide.Int) {
	t.offer(t.chosenElements(h))
	bound := h.dualObjective(true).Plus(outside)
	isOptimal := t.best == bound
	if !isOptimal {
		if simple, simpleBound := t.priceScarceSide(); simpleBound.Less(bound) {
			h, bound = simple, simpleBound
		}
	}
	if t.request.Sparing {
		t.incumbent = t.withoutIdle(t.incumbent, t.endsOf, func(e uint32) bool { return t.gains.At(int(e)) == 0 })
	}
	weight := answer.WeightBound{Gain: gains.Total(t.gains, t.incumbent), Value: bound.Minus(t.BigM.Times(len(t.incumbent)))}
	if t.request.Certificate {
		weight.Proof = t.inCallersNumbers(h.proof())
		weight.Proof.Bonus = t.BigM
	}
	a := t.answer
	a.Choose(bitset.Members[int](bitset.Of(t.grid.Len(), t.incumbent)))
	a.BoundSize(t.size)
	a.BoundWeight(weight)
	a.AddCalls(t.Meter.Calls)
	a.SetStopped(!isOptimal)
	switch {
	case isOptimal:
		a.SetGuarantee(1)
	case !t.SizeFirst() && weight.Gain.Positive():
		a.SetGuarantee(weight.Gain.Float() / weight.Value.Float())
	}
}

func (t *table) inCallersNumbers(proof *duals.Certificate) *duals.Certificate {
	for i, v := range proof.Vertices {
		proof.Vertices[i].Number = t.sides[v.Side].Axis.Classes[v.Number]
	}
	proof.Vertices = slices.DeleteFunc(proof.Vertices, func(v duals.Vertex) bool { return v.Number == ids.None })
	return proof
}
