package model

import (
	"bytes"
	"encoding/binary"
	"hash/maphash"
	"math/bits"
	"unsafe"

	"github.com/mis-solve/mis-solve/formats/internal/scan"
	"github.com/mis-solve/mis-solve/internal/mem"
)

// dictionary numbers texts in the order of their first appearance. Unlike a map it holds no
// pointers, and lets look-ups be overlapped.
type dictionary struct {
	// arena has an entry for each text: its number in 4 bytes, its length as a varint, and the text.
	// Entries start at multiples of 4, but not at 0. A byte never changes once written.
	arena  []byte
	starts []int // of the entries, by number
	// slots are open addressing, at most 5/8 full; 0 is empty. Each has the high bits of a text's
	// hash, which also say where its search starts, above a quarter of its entry's start.
	slots []uint64
	shift uint // takes a tag to the start of its search
}

var hashSeed = maphash.MakeSeed()

const (
	startMask = 1<<36 - 1
	// cachedSlots is the size up to which a dictionary stays in the cache by itself.
	cachedSlots = 1 << 14
)

func tagOf(text []byte) uint64 { return maphash.Bytes(hashSeed, text) &^ startMask }

func (d *dictionary) len() int { return len(d.starts) }

func (d *dictionary) textAt(start int) []byte {
	length, width := binary.Uvarint(d.arena[start+4:])
	return d.arena[start+4+width:][:length]
}

func (d *dictionary) text(i uint32) string {
	text := d.textAt(d.starts[i])
	return unsafe.String(unsafe.SliceData(text), len(text))
}

func (d *dictionary) find(text []byte) (i uint32, found bool) {
	if d.slots == nil {
		return 0, false
	}
	tag := tagOf(text)
	for at := tag >> d.shift; d.slots[at] != 0; at = d.after(at) {
		if quarter := d.slots[at] ^ tag; quarter <= startMask && bytes.Equal(d.textAt(4*int(quarter)), text) {
			return binary.LittleEndian.Uint32(d.arena[4*quarter:]), true
		}
	}
	return 0, false
}

func (d *dictionary) after(at uint64) uint64 { return (at + 1) & uint64(len(d.slots)-1) }

// add takes a text that is new.
func (d *dictionary) add(text []byte) uint32 {
	if 8*d.len() >= 5*len(d.slots) {
		d.grow()
	}
	number, start := uint32(d.len()), max(4, (len(d.arena)+3)&^3)
	if need := start + 4 + binary.MaxVarintLen64 + len(text); need > cap(d.arena) {
		d.arena = append(mem.Make[byte](2 * need)[:0], d.arena...)
	}
	d.arena = binary.LittleEndian.AppendUint32(d.arena[:start], number)
	d.arena = append(binary.AppendUvarint(d.arena, uint64(len(text))), text...)
	d.starts = mem.Append(d.starts, start)
	d.place(tagOf(text) | uint64(start/4))
	return number
}

func (d *dictionary) place(slot uint64) {
	at := slot &^ startMask >> d.shift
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

// LookUp is for [scan.Syntax]. A look-up waits for two reads in a row; here each of the two is made
// for all the labels at once, so that the waits overlap.
func LookUp(columns []*Column, labels []scan.Label) {
	var tags, slots [scan.LabelsAtOnce]uint64
	var lengths, lasts [scan.LabelsAtOnce]byte
	of := func(i int) *dictionary { return &columns[labels[i].Column].Names.texts }
	for i, label := range labels {
		tags[i] = tagOf(label.Text)
	}
	for i := range labels {
		if d := of(i); d.slots != nil {
			slots[i] = d.slots[tags[i]>>d.shift]
		}
	}
	for i := range labels {
		for d, at := of(i), tags[i]>>of(i).shift; slots[i] != 0 && slots[i]^tags[i] > startMask; {
			at = d.after(at)
			slots[i] = d.slots[at]
		}
	}
	for i := range labels {
		if slots[i] != 0 {
			entry := of(i).arena[4*(slots[i]&startMask):]
			lengths[i], lasts[i] = entry[4], entry[min(4+len(labels[i].Text), len(entry)-1)]
		}
	}
	for i, label := range labels {
		d, start, n := of(i), 4*int(slots[i]&startMask), len(label.Text)
		mayMatch := n == 0 || n >= 0x80 || int(lengths[i]) == n && lasts[i] == label.Text[n-1]
		if start != 0 && mayMatch && bytes.Equal(d.textAt(start), label.Text) {
			labels[i].Code = scan.FirstText + binary.LittleEndian.Uint32(d.arena[start:])
		}
	}
}

// WarmNames brings into the cache the labels of some elements that are about to be written. The
// result means nothing, but keeps the reads from being optimised away.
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
				places[i] = int(max(c.Names.CodeOf(c.At(e)), scan.FirstText) - scan.FirstText)
			}
			for i := range elements {
				places[i] = d.starts[places[i]]
			}
			for i := range elements {
				sink ^= d.arena[places[i]+4]
			}
		}
	}
	return sink
}
