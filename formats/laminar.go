package formats

import (
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/mis-solve/mis-solve/internal/bitset"
	"github.com/mis-solve/mis-solve/internal/ids"
	"github.com/mis-solve/mis-solve/oracles"
)

// rootPath is the prefix of every path.
const rootPath = "/"

// cleanPath drops empty steps and the spaces around steps.
func cleanPath(path string) string {
	var steps []string
	for step := range strings.SplitSeq(norm.NFC.String(path), "/") {
		step = strings.TrimSpace(step)
		if step != "" {
			steps = append(steps, step)
		}
	}
	if steps == nil {
		return rootPath
	}
	return strings.Join(steps, "/")
}

// prefixes lists a clean path's prefixes, from the root to itself.
func prefixes(path string) []string {
	list := []string{rootPath}
	if path == rootPath {
		return list
	}
	for i, c := range path {
		if c == '/' {
			list = append(list, path[:i])
		}
	}
	return append(list, path)
}

// nesting has a group for the root and for each prefix in use that has a capacity.
type nesting struct {
	home             []uint32 // by element
	parent, capacity []int
	groupOf          map[string]int
}

func (p *part) nesting() nesting {
	paths := p.columns[0]
	n := nesting{home: slices.Clone(paths.ids), parent: []int{-1}, capacity: []int{ids.Limit}, groupOf: map[string]int{rootPath: 0}}
	if c, ok := p.capacities[rootPath]; ok {
		n.capacity[0] = c
	}
	homeOf := make([]uint32, paths.names.span)
	for _, id := range bitset.Members[uint32](bitset.Of(len(homeOf), paths.ids)) {
		home := 0
		for _, prefix := range prefixes(cleanPath(paths.names.label(id))) {
			g, known := n.groupOf[prefix]
			if c, limited := p.capacities[prefix]; limited && !known {
				g, known = len(n.parent), true
				n.groupOf[prefix], n.parent, n.capacity = g, append(n.parent, home), append(n.capacity, c)
			}
			if known {
				home = g
			}
		}
		homeOf[id] = uint32(home)
	}
	for e, id := range n.home {
		n.home[e] = homeOf[id]
	}
	return n
}

func (n nesting) matroid() (oracles.Matroid, error) {
	return oracles.Laminar(n.home, n.parent, n.capacity)
}
