package passes

import (
	"math"
	"math/bits"
	"slices"

	"github.com/mis-solve/mis-solve/internal/bitset"
	"github.com/mis-solve/mis-solve/internal/fast"
	"github.com/mis-solve/mis-solve/internal/random"
	"github.com/mis-solve/mis-solve/streams"
)

// Plan tells a pass which rows are covered, and how to sample the others.
type Plan struct {
	Constraints []streams.Constraint
	Width       int
	Weighted    bool
	Marks       []Marks // by constraint
	Salt        uint64  // seeds the hash of rows
	// Sharp keeps the rows of least crowding, and the hash only breaks ties. Otherwise less crowding
	// only raises the chance to be kept.
	Sharp bool
	// Everything asks for all rows, since they fit. Otherwise a vertex has Spread buckets for each unit of its
	// capacity, up to Widest units, and a bucket keeps Depth rows.
	Everything            bool
	Spread, Widest, Depth int
}

// Marks is one constraint's part of a certificate. Each list is by vertex, and may be nil.
type Marks struct {
	// Closed is a vertex cover: the classes, or a matching's vertices, that cover all their rows.
	Closed bitset.Set
	// Groups partitions the vertices. An edge with both ends in one group is covered.
	Groups []uint32
	// Prices are dual variables. A row is covered if it weighs no more than the sum of its vertices'
	// prices.
	Prices []int64
	// Crowding is the CrowdLevel of the rows that the last pass missed at a vertex. Rows with less are
	// more often kept.
	Crowding []uint16
}

// Group returns the number of a vertex's group.
func (m *Marks) Group(v uint32) uint32 {
	if m.Groups == nil {
		return v
	}
	return m.Groups[v]
}

// Price returns a vertex's price.
func (m *Marks) Price(v uint32) int64 {
	if m.Prices == nil {
		return 0
	}
	return m.Prices[v]
}

// Covers counts the closed vertices and the groups that cover a row. It ignores prices.
func (p *Plan) Covers(cells []uint32) (ways int) {
	for i := range p.Constraints {
		c, m := &p.Constraints[i], &p.Marks[i]
		u := cells[c.Cells[0]]
		if m.Closed != nil {
			ways += int(m.Closed.Bit(u))
		}
		if c.Kind == streams.Partition {
			continue
		}
		v := cells[c.Cells[1]]
		if m.Closed != nil {
			ways += int(m.Closed.Bit(v))
		}
		ways += fast.Int(m.Group(u) == m.Group(v))
	}
	return ways
}

// Excess is a row's reduced weight: its weight less its vertices' prices. It saturates at the least
// int64.
func (p *Plan) Excess(cells []uint32, weight int64) int64 {
	for i := range p.Constraints {
		for _, cell := range p.Constraints[i].Cells {
			price := p.Marks[i].Price(cells[cell])
			weight = max(weight, math.MinInt64+price) - price
		}
	}
	return weight
}

// Misses reports whether the certificate fails to cover a row.
func (p *Plan) Misses(cells []uint32, weight int64) bool {
	return p.Covers(cells) == 0 && (!p.Weighted || p.Excess(cells, weight) > 0)
}

// Stride is the length of a [Row], in 32-bit words.
func (p *Plan) Stride() int { return idWords + p.Width + 2*fast.Int(p.Weighted) }

// Row is an element as words: one more than its id, its cells, and any weight. An empty one is all 0.
type Row []uint32

const idWords = 2

func pair(words []uint32) uint64 { return uint64(words[0])<<32 | uint64(words[1]) }

// ID is unique, and in the order of the elements.
func (r Row) ID() uint64 { return pair(r) - 1 }

func (r Row) isEmpty() bool { return pair(r) == 0 }

// Cells returns a row's cells.
func (p *Plan) Cells(r Row) []uint32 { return r[idWords:][:p.Width] }

// Weight returns a row's weight, or 0.
func (p *Plan) Weight(r Row) int64 {
	if !p.Weighted {
		return 0
	}
	return int64(pair(r[idWords+p.Width:]))
}

// layout numbers the buckets.
type layout struct {
	*Plan
	// Vertex v of constraint i has the buckets from base[i] + Spread × units[i][v]. Nil units stand for v itself.
	base    []int
	units   [][]uint32
	buckets int
	// distinct is true if a solution has no use for two rows with the same cells. A bucket then keeps
	// only the first.
	distinct bool
}

func newLayout(p *Plan) layout {
	l := layout{Plan: p, units: make([][]uint32, len(p.Constraints)), distinct: !p.Weighted}
	for i, c := range p.Constraints {
		l.base = append(l.base, l.buckets)
		total := c.Vertices
		if slices.ContainsFunc(c.Capacity, func(capacity int) bool { return capacity > 1 }) {
			l.units[i], l.distinct = make([]uint32, c.Vertices+1), false
			for v, capacity := range c.Capacity {
				l.units[i][v+1] = l.units[i][v] + uint32(max(1, min(capacity, p.Widest)))
			}
			total = int(l.units[i][c.Vertices])
		}
		l.buckets += total * p.Spread
	}
	return l
}

// Buckets is the number of buckets.
func (p *Plan) Buckets() int { return newLayout(p).buckets }

func (l *layout) bucketsOf(constraint int, v uint32) (first, count int) {
	if units := l.units[constraint]; units != nil {
		return l.base[constraint] + l.Spread*int(units[v]), l.Spread * int(units[v+1]-units[v])
	}
	return l.base[constraint] + l.Spread*int(v), l.Spread
}

func (l *layout) bucketOf(constraint int, v uint32, hash uint64) int {
	first, count := l.bucketsOf(constraint, v)
	return first + int(uint64(uint32(hash))*uint64(count)>>32)
}

// CrowdLevel approximates log2(count) in fixed point, with 11 binary places. It reads them off a float's
// exponent and mantissa.
func CrowdLevel(count int) uint16 {
	return uint16(min((math.Float32bits(float32(max(1, count)))-math.Float32bits(1))>>12, math.MaxUint16))
}

func (l *layout) hash(id uint64, cells []uint32) uint64 {
	if l.distinct {
		id = 0
		for _, cell := range cells {
			id = bits.RotateLeft64(id, 32)*0x9e3779b97f4a7c15 + uint64(cell)
		}
	}
	return random.Source(l.Salt).At(id)
}

// hashAndKey returns a row's hash, and its key. A bucket keeps the rows of least key.
func (l *layout) hashAndKey(id uint64, cells []uint32, weight int64) (hash uint64, key uint32) {
	hash = l.hash(id, cells)
	if l.Weighted { // the largest excess first; the low bits are from the hash, and break ties
		return hash, ^math.Float32bits(float32(l.Excess(cells, weight)))&^0xfff | uint32(hash>>52)&0xffe
	}
	// The key is log(hash) + 2 log(crowding), in fixed point, as the bits of a float are nearly its
	// logarithm. So twice the crowding quarters the chance to be kept.
	const levelBits = 10
	key = math.Float32bits(float32(hash>>40+1)) >> 3
	if l.Sharp {
		key = uint32(hash >> (64 - levelBits))
	}
	for i := range l.Constraints {
		if crowding := l.Marks[i].Crowding; crowding != nil {
			for _, cell := range l.Constraints[i].Cells {
				key += uint32(crowding[cells[cell]]) << levelBits
			}
		}
	}
	return hash, key
}
