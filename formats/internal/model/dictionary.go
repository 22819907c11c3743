package model

import (
	"hash/maphash"
	"math"
	"math/bits"
	"unsafe"

	"github.com/mis-solve/mis-solve/formats/internal/scan"
	"github.com/mis-solve/mis-solve/internal/mem"
)

// dictionary numbers texts in the order of their first appearance. Unlike a map it holds no
// pointers, and lets look-ups be overlapped.
type dictionary struct {
	arena []byte // the texts, end to end; a byte never changes once written
	ends  []int  // text i is arena[ends[i]:ends[i+1]]
	// slots are open addressing, at most 5/8 full. Each has the high half of a text's hash, whose
	// top bits are its home, above its number plus one; 0 is empty.
	slots []uint64
	shift uint // takes a hash to its home
}

var hashSeed = maphash.MakeSeed()

const (
	tagMask = ^uint64(math.MaxUint32)
	// cachedSlots is the size up to which a dictionary stays in the cache by itself.
	cachedSlots = 1 << 14
)

func (d *dictionary) len() int { return max(0, len(d.ends)-1) }

func (d *dictionary) text(i uint32) string {
	text := d.arena[d.ends[i]:d.ends[i+1]]
	return unsafe.String(unsafe.SliceData(text), len(text))
}

func (d *dictionary) find(text []byte) (i uint32, found bool) {
	if d.slots == nil {
		return 0, false
	}
	hash := maphash.Bytes(hashSeed, text)
	for at := hash >> d.shift; d.slots[at] != 0; at = d.after(at) {
		if slot := d.slots[at]; (slot^hash)&tagMask == 0 && d.text(uint32(slot)-1) == string(text) {
			return uint32(slot) - 1, true
		}
	}
	return 0, false
}

func (d *dictionary) after(at uint64) uint64 { return (at + 1) & uint64(len(d.slots)-1) }

// add takes a text that is new.
func (d *dictionary) add(text []byte) uint32 {
	if d.ends == nil {
		d.ends = []int{0}
	}
	if 8*len(d.ends) > 5*len(d.slots) {
		d.grow()
	}
	if len(d.arena)+len(text) > cap(d.arena) {
		d.arena = append(mem.Make[byte](2*len(d.arena) + len(text))[:0], d.arena...)
	}
	d.arena = append(d.arena, text...)
	d.ends = mem.Append(d.ends, len(d.arena))
	d.place(maphash.Bytes(hashSeed, text)&tagMask | uint64(d.len()))
	return uint32(d.len() - 1)
}

func (d *dictionary) place(slot uint64) {
	at := slot >> d.shift
	for d.slots[at] != 0 {
		at = d.after(at)
	}
	d.slots[at] = slot
}

// grow keeps the order of the slots, and so reads and writes memory in sequence.
func (d *dictionary) grow() {
	old := d.slots
	d.slots = mem.Make[uint64](max(16, 2*len(old)))
	d.shift = uint(64 - bits.TrailingZeros(uint(len(d.slots))))
	for _, slot := range old {
		if slot != 0 {
			d.place(slot)
		}
	}
}

// Warm brings into the cache what coding some labels will read. A look-up waits for three reads in
// a row; here each of the three is made for all the labels at once, so that the waits overlap.
// The result means nothing, but keeps the reads from being optimised away.
func Warm(columns []*Column, labels []scan.Label) (sink byte) {
	var large [scan.LabelsAtOnce]*dictionary
	var hashes, slots [scan.LabelsAtOnce]uint64
	count := 0
	for _, label := range labels {
		if d := &columns[label.Column].Names.texts; len(d.slots) > cachedSlots {
			large[count], hashes[count] = d, maphash.Bytes(hashSeed, label.Text)
			count++
		}
	}
	for i, d := range large[:count] {
		slots[i] = d.slots[hashes[i]>>d.shift]
	}
	for i, d := range large[:count] {
		for at := hashes[i] >> d.shift; slots[i] != 0 && (slots[i]^hashes[i])&tagMask != 0; {
			at = d.after(at)
			slots[i] = d.slots[at]
		}
	}
	for i, d := range large[:count] {
		slots[i] = uint64(d.ends[uint32(slots[i])])
	}
	for i, d := range large[:count] {
		sink ^= d.arena[max(slots[i], 1)-1]
	}
	return sink
}

// WarmNames is [Warm] for the labels of some elements that are about to be written.
func (in *Instance) WarmNames(elements []int) (sink byte) {
	var places [scan.LabelsAtOnce]int
	elements = elements[:min(len(elements), len(places))]
	for _, p := range in.StoredParts() {
		for _, c := range p.Columns() {
			d := &c.Names.texts
			if len(d.slots) <= cachedSlots {
				continue
			}
			for i, e := range elements {
				places[i] = int(max(c.Names.CodeOf(c.IDs[e]), scan.FirstText) - scan.FirstText)
			}
			for i := range elements {
				places[i] = d.ends[places[i]]
			}
			for i := range elements {
				sink ^= d.arena[min(places[i], len(d.arena)-1)]
			}
		}
	}
	return sink
}
