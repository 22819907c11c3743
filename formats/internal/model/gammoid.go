package model

import (
	"errors"
	"fmt"
	"sync"

	"github.com/mis-solve/mis-solve/formats/internal/scan"
	"github.com/mis-solve/mis-solve/oracles"
)

// GammoidKind is the kind of a [Gammoid].
var GammoidKind = &Kind{
	Name: "gammoid", ColumnKeys: []string{"terminal"},
	Spec: Spec{
		Syntax: "gammoid:NETWORK[,terminals=FILE][,disjoint=nodes]", File: NetworkFile,
		Keys: []string{"terminals", "disjoint"}, ElementsKey: "terminals", Check: checkGammoidSpec,
	},
	New: newGammoid,
}

func checkGammoidSpec(keys map[string]string) error {
	if disjoint := keys["disjoint"]; disjoint != "" && disjoint != "nodes" && disjoint != "arcs" {
		return Usagef("disjoint must be nodes or arcs, not %q", disjoint)
	}
	return nil
}

// Gammoid allows orders whose terminals the source can serve at once.
type Gammoid struct {
	base
	Network
	DisjointNodes bool
	matroid       func() (oracles.Matroid, error) // built once, for the solver and for the routes
}

func newGammoid(kind *Kind) Part {
	g := &Gammoid{base: newBase(kind)}
	g.Network = newNetwork(g.names())
	g.matroid = sync.OnceValues(g.buildMatroid)
	return g
}

// Fields implements [Part].
func (g *Gammoid) Fields() []Field {
	disjoint := &Setting{Key: "disjoint", Parse: g.parseDisjoint}
	if g.DisjointNodes {
		disjoint.Value = "nodes"
	}
	return []Field{declaredSetting("nodes", g.names()), &Node{"source", g.Source}, &Node{"sink", g.Sink}, disjoint, &g.Network}
}

func (g *Gammoid) parseDisjoint(text []byte) error {
	if !scan.Is(text, "nodes", "arcs") {
		return invalidValue("disjoint", text)
	}
	g.DisjointNodes = scan.Is(text, "nodes")
	return nil
}

// Check implements [Part].
func (g *Gammoid) Check() error {
	if len(g.Source.IDs) != 1 {
		return errors.New("a gammoid needs one source")
	}
	return nil
}

// Finish implements [Part]. Of several sinks, the last counts.
func (g *Gammoid) Finish() { g.Sink.IDs = g.Sink.IDs[max(0, len(g.Sink.IDs)-1):] }

// Describe implements [Part].
func (g *Gammoid) Describe() string {
	return fmt.Sprintf("%d orders at %d terminals, over %d arcs", g.Len(), g.used().Count(), len(g.Capacity))
}

// AppendName implements [Part].
func (g *Gammoid) AppendName(line []byte, e int) []byte {
	line = g.base.AppendName(line, e)
	for _, sink := range g.Sink.IDs {
		line = g.names().AppendLabel(append(line, ' '), sink)
	}
	return line
}

// Matroid implements [Part].
func (g *Gammoid) Matroid() (oracles.Matroid, error) { return g.matroid() }

func (g *Gammoid) buildMatroid() (oracles.Matroid, error) {
	capacity := make([]int, len(g.Capacity))
	for a, c := range g.Capacity {
		capacity[a] = int(c)
	}
	network := oracles.Network{Tail: g.Tail.IDs, Head: g.Head.IDs, Capacity: capacity, Source: g.Source.IDs[0], DisjointNodes: g.DisjointNodes}
	return oracles.Gammoid(network, g.columns[0].IDs)
}
