package model

import (
	"fmt"
	"slices"
	"strings"
	"sync"

	"golang.org/x/text/unicode/norm"

	"github.com/mis-solve/mis-solve/internal/bitset"
	"github.com/mis-solve/mis-solve/internal/ids"
	"github.com/mis-solve/mis-solve/oracles"
)

// LaminarKind limits the elements under each prefix of their paths.
var LaminarKind = &Kind{
	Name: "laminar", ColumnKeys: []string{"path"},
	Spec: Spec{Syntax: "laminar:PATHS,capacities=FILE", File: LabelFile, Keys: []string{CapacitiesKey}, Check: checkLaminarSpec},
	New: func(kind *Kind) Part {
		l := &laminar{base: newBase(kind), capacities: Capacities{respell: cleanPath}}
		l.nesting = sync.OnceValue(l.nest)
		return l
	},
}

func checkLaminarSpec(keys map[string]string) error {
	if keys[CapacitiesKey] == "" {
		return Usagef("a laminar matroid needs capacities=FILE")
	}
	return nil
}

type laminar struct {
	base
	capacities Capacities // by clean path
	nesting    func() nesting
}

func (l *laminar) Fields() []Field { return []Field{&l.capacities} }

func (l *laminar) Describe() string {
	return fmt.Sprintf("%d paths, %d prefixes with a capacity", l.used().Count(), len(l.capacities.ByLabel))
}

func (l *laminar) Warnings() []string {
	return l.capacities.unused(func(path string) bool { return path == rootPath || l.nesting().groupOf[path] > 0 })
}

func (l *laminar) Matroid() (oracles.Matroid, error) {
	n := l.nesting()
	return oracles.Laminar(n.home, n.parent, n.capacity)
}

func (l *laminar) Limits() ([]int, func(e int, visit func(row int))) {
	n := l.nesting()
	return n.capacity, func(e int, visit func(row int)) {
		for g := int(n.home[e]); g >= 0; g = n.parent[g] {
			if n.capacity[g] < ids.Limit {
				visit(g)
			}
		}
	}
}

// rootPath is the prefix of every path.
const rootPath = "/"

// cleanPath drops empty steps and the spaces around steps.
func cleanPath(path string) string {
	var steps []string
	for step := range strings.SplitSeq(norm.NFC.String(path), "/") {
		if step = strings.TrimSpace(step); step != "" {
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

func (l *laminar) nest() nesting {
	n := nesting{parent: []int{-1}, capacity: []int{ids.Limit}, groupOf: map[string]int{rootPath: 0}}
	if c, limited := l.capacities.ByLabel[rootPath]; limited {
		n.capacity[0] = c
	}
	homeOf := make([]uint32, l.names().Span)
	for _, id := range bitset.Members[uint32](l.used()) {
		homeOf[id] = n.addGroups(cleanPath(l.names().Label(id)), l.capacities.ByLabel)
	}
	n.home = slices.Clone(l.columns[0].IDs)
	for e, id := range n.home {
		n.home[e] = homeOf[id]
	}
	return n
}

// addGroups makes a group of each prefix of a path that has a capacity, and returns the lowest.
func (n *nesting) addGroups(path string, capacities map[string]int) uint32 {
	lowest := 0
	for _, prefix := range prefixes(path) {
		if g, known := n.groupOf[prefix]; known {
			lowest = g
		} else if c, limited := capacities[prefix]; limited {
			n.parent = append(n.parent, lowest)
			n.capacity = append(n.capacity, c)
			lowest = len(n.parent) - 1
			n.groupOf[prefix] = lowest
		}
	}
	return uint32(lowest)
}
