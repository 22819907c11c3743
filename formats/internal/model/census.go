package model

import (
	"maps"
	"math/bits"
	"slices"

	"github.com/mis-solve/mis-solve/formats/internal/scan"
	"github.com/mis-solve/mis-solve/internal/bitset"
	"github.com/mis-solve/mis-solve/internal/passes"
)

// smallCodes is where a census changes from a bit for each code to a map of those in use.
const smallCodes = 1 << 27

// Census finds the codes in use without keeping the cells, and numbers them without gaps.
type Census struct {
	small   bitset.Set
	below   []uint32          // by word of small: the members before it; nil if ids are codes
	large   map[uint32]uint32 // to ids, once settled
	texts   uint32            // text codes have no gaps
	span    int
	settled bool
}

// Add counts every stride-th cell.
func (c *Census) Add(cells []uint32, stride int) {
	for at := 0; at < len(cells); at += stride {
		switch code := cells[at]; {
		case int(code>>6) < len(c.small):
			c.small.Add(code)
		case code < smallCodes:
			c.small = append(c.small, bitset.New(min(2*int(code)+1, smallCodes)-64*len(c.small))...)
			c.small.Add(code)
		case code >= scan.FirstText:
			c.texts = max(c.texts, code-scan.FirstText+1)
		default:
			if c.large == nil {
				c.large = map[uint32]uint32{}
			}
			c.large[code] = 0
		}
	}
}

func (c *Census) hasNumber(code uint32) bool {
	if int(code>>6) < len(c.small) {
		return c.small.Has(code)
	}
	_, used := c.large[code]
	return used
}

// Settle gives the names their ids, the first time that it is called.
func (c *Census) Settle(n *Names) {
	if c.settled {
		return
	}
	for len(c.small) > 0 && c.small[len(c.small)-1] == 0 {
		c.small = c.small[:len(c.small)-1]
	}
	used := c.small.Count()
	c.settled, c.span = true, 64*len(c.small)
	if c.large == nil && c.texts == 0 && c.span <= used+used/4+1024 {
		n.Span = 0
		if used > 0 { // no id may lie past the last label, as in memory
			n.Span = c.span - bits.LeadingZeros64(c.small[len(c.small)-1])
		}
		c.span = n.Span
		return
	}
	c.below = make([]uint32, len(c.small)+1)
	for i, word := range c.small {
		c.below[i+1] = c.below[i] + uint32(bits.OnesCount64(word))
	}
	n.Codes = append(bitset.Members[uint32](c.small), slices.Sorted(maps.Keys(c.large))...)
	for id := used; id < len(n.Codes); id++ {
		c.large[n.Codes[id]] = uint32(id)
	}
	for text := range c.texts {
		n.Codes = append(n.Codes, scan.FirstText+text)
	}
	c.span, n.Span = len(n.Codes), len(n.Codes)
}

// Renumber turns codes into ids. It reports false if it meets a code that has none.
func (c *Census) Renumber(cells []uint32, stride int) bool {
	for at := 0; at < len(cells); at += stride {
		var known bool
		switch code := cells[at]; {
		case c.below == nil:
			known = int(code) < c.span
		case int(code>>6) < len(c.small):
			cells[at] = c.below[code>>6] + uint32(bits.OnesCount64(c.small[code>>6]&(1<<(code&63)-1)))
			known = c.small.Has(code)
		case code >= scan.FirstText:
			cells[at], known = uint32(c.span)-c.texts+(code-scan.FirstText), code-scan.FirstText < c.texts
		default:
			cells[at], known = c.large[code]
		}
		if !known {
			return false
		}
	}
	return true
}

// SharesNumber reports whether two censuses have counted the same plain number.
func (c *Census) SharesNumber(other *Census) bool {
	for i, word := range c.small[:min(len(c.small), len(other.small))] {
		if word&other.small[i] != 0 {
			return true
		}
	}
	for code := range c.large {
		if other.hasNumber(code) {
			return true
		}
	}
	return false
}

// Export returns the labels that a census has counted, before it is settled.
func (c *Census) Export(n *Names) passes.Space {
	space := passes.Space{Small: c.small, Large: slices.Sorted(maps.Keys(c.large))}
	for text := range c.texts {
		space.Texts = append(space.Texts, n.LabelOfCode(scan.FirstText+text))
	}
	return space
}

// Import counts the labels of another census.
func (c *Census) Import(space passes.Space, n *Names) {
	c.small = slices.Clone(space.Small)
	c.Add(space.Large, 1)
	for _, text := range space.Texts {
		c.Add([]uint32{n.Code([]byte(text))}, 1)
	}
}
