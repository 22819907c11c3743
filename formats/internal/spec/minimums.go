package spec

// This file gives the vertices of a bipartite instance their minimums.

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/mis-solve/mis-solve/formats/internal/feed"
	"github.com/mis-solve/mis-solve/formats/internal/model"
	"github.com/mis-solve/mis-solve/formats/internal/scan"
	"github.com/mis-solve/mis-solve/formats/internal/solution"
	"github.com/mis-solve/mis-solve/formats/internal/table"
	"github.com/mis-solve/mis-solve/internal/bitset"
)

// sideMinimums is the work on one side.
type sideMinimums struct {
	*feed.Feed
	in   *model.Instance
	side int
	// paired has the ids that are in a pair which can be chosen.
	paired  bitset.Set
	general int
	own     model.Capacities
}

func setMinimums(in *model.Instance, f *feed.Feed) error {
	if _, ok := in.TwoPartitions(); !ok {
		return model.Usagef("%s: --minimum and --minimums are for the problem bipartite, not %s", f.File, in.Problem)
	}
	for side := range in.Minimums {
		m := &sideMinimums{Feed: f, in: in, side: side}
		if err := m.read(); err != nil {
			return err
		}
		if err := m.apply(); err != nil {
			return err
		}
	}
	return nil
}

func (m *sideMinimums) column() *model.Column { return m.in.Parts[m.side].Columns()[0] }

func (m *sideMinimums) read() error {
	m.general, _ = scan.ParseMinimum([]byte(cmp.Or(m.Options.Minimum[m.side], "0"))) // the options have been checked
	path := m.Options.Minimums[m.side]
	if path == "" {
		return nil
	}
	file, err := table.ReadMinimums(path, &m.own, m.Options)
	if err != nil {
		return err
	}
	m.in.Notes = append(m.in.Notes, file.Notes...)
	m.in.ReadAs += fmt.Sprintf(", with %s as %s", file.File, file.ReadAs())
	return labelInOrder(&m.own, m.column().Names, m.side, file.File, "minimums")
}

// apply refuses a minimum for a vertex that has no pair, since the problem does not know of such a vertex.
func (m *sideMinimums) apply() error {
	names := m.column().Names
	m.findPaired()
	minimums := make([]int, names.Span)
	for _, id := range bitset.Members[uint32](m.paired) {
		minimums[id] = m.general
	}
	hasOwn := map[uint32]bool{} // by code
	for _, label := range m.own.Labels() {
		least := m.own.ByLabel[label]
		if code, known := names.Lookup(label); known {
			hasOwn[code] = true
		}
		switch id, known := names.FindAsWritten([]byte(label)); {
		case known && m.paired.Has(id):
			minimums[id] = least
		case least > 0:
			return m.errNoPair(label, least)
		}
	}
	m.in.Minimums[m.side] = minimums
	if m.general == 0 {
		return nil
	}
	others, err := m.otherVertices()
	for _, code := range others {
		if id, known := names.IDOf(code); !hasOwn[code] && (!known || !m.paired.Has(id) && !m.isPlaceholder(m.side)(id)) {
			return m.errNoPair(names.LabelOfCode(code), m.general)
		}
	}
	return err
}

// isPlaceholder tests for a vertex that holds dropped pairs: one whose capacity is 0, and not by the user's word.
func (m *sideMinimums) isPlaceholder(side int) func(id uint32) bool {
	partitions, _ := m.in.TwoPartitions()
	names, capacity := partitions[side].Columns()[0].Names, partitions[side].CapacityByID()
	byUser := m.Options.Capacities[side] != "" || partitions[side].Capacity == 0
	return func(id uint32) bool {
		isZeroRow := side == 0 && m.ZeroRow != 0 && names.CodeOf(id) == m.ZeroRow
		return isZeroRow || capacity != nil && capacity[id] == 0 && !byUser
	}
}

func (m *sideMinimums) findPaired() {
	c := m.column()
	if c.Axis != nil {
		m.paired = bitset.Of(c.Names.Span, c.IDs)
		return
	}
	m.paired = bitset.New(c.Names.Span)
	rows, isDropped := m.in.Parts[0].Columns()[0].IDs, m.isPlaceholder(0)
	for e, id := range c.IDs {
		if !isDropped(rows[e]) {
			m.paired.Add(id)
		}
	}
}

// otherVertices has the codes of those that the input has apart from its pairs: in a header, as a line of a matrix,
// or in a forbidden pair.
func (m *sideMinimums) otherVertices() (codes []uint32, err error) {
	names := m.column().Names
	for _, name := range slices.Sorted(maps.Keys(m.Unpaired[m.side])) {
		codes = append(codes, names.Code([]byte(name)))
	}
	if m.IsOneSet || names.Declared == 0 {
		return append(codes, names.Mentioned...), nil
	}
	vertices, err := solution.ListSides(m.in)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", m.File, err)
	}
	return append(codes, vertices.Codes(m.side)...), nil
}

func (m *sideMinimums) errNoPair(label string, least int) error {
	word := solution.SideWord(m.in, m.side)
	return fmt.Errorf("%s: the minimums cannot be met: the %s %s needs %d, and is in no pair that can be chosen", m.File, word, scan.Shown(label), least)
}
