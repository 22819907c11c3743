package table

// This file finds the rows and columns around a matrix that are no part of it: ids, notes, capacities and totals.

import (
	"math"
	"slices"

	"github.com/mis-solve/mis-solve/formats/internal/cell"
)

func (g *grid) leaveOut(field int, as string) {
	g.leftOut = append(g.leftOut, field)
	g.Detailf("without column %s, as %s", g.nameOf(field), as)
}

// leaveOutWithDoubt is for a column whose heading or cells, but not both, say what it is.
func (g *grid) leaveOutWithDoubt(field int, as string) {
	g.leaveOut(field, as)
	g.Notef("column %s was left out as %s; --ignore %d does that without a warning", g.nameOf(field), as, g.numberOf(field))
}

func (g *grid) leaveOutSideColumns() {
	for _, field := range g.probedFields() {
		p, heading := g.profile(field), g.headingAt(field)
		isBlank := p.kinds[cell.Missing] == len(p.cells)
		besideNames := g.names != noField && g.heading != nil
		switch {
		case besideNames && p.distinct() && (isIDName(heading) || field < g.names && isIndexName(heading)):
			g.leaveOut(field, "an id")
		case isNoteName(heading) && (p.isProse() || isBlank), isBlank && besideNames && len(heading) == 0 && g.sample.Whole:
			g.leaveOut(field, "notes")
		case p.isProse() && !g.isSign(p, field):
			g.unknownText = true
			g.leaveOutWithDoubt(field, "text")
		case besideNames && isSideName(heading) && g.columns() > 2:
			g.leaveOutWithDoubt(field, "capacities, which --capacities takes from a file")
		case field < g.names && g.names < g.end-1:
			g.Notef("column %s stands before the rows' names, but was read as entries; if it is none, pass --ignore %d", g.nameOf(field), g.numberOf(field))
		}
	}
}

// isSign is true for a column whose only text also stands in another, as M does for a forbidden pair.
func (g *grid) isSign(p profile, field int) bool {
	words := slices.DeleteFunc(slices.Clone(p.cells), isBinaryOrEntry)
	return len(words.set()) == 1 && slices.ContainsFunc(g.probedFields(), func(other int) bool {
		return other != field && other != g.names && words.shares(g.column(other)) > 0
	})
}

// leaveOutTotals goes by the headings, and by the sums of the first and the last column.
func (g *grid) leaveOutTotals() {
	fields := g.probedFields()
	for i, field := range slices.Backward(fields) {
		heading, others := g.headingAt(field), g.columns()-1
		atAnEnd := i == 0 || i == len(fields)-1
		if others < 2 || !isTotalName(heading) && !atAnEnd {
			continue
		}
		switch sum := g.checkColumnSum(field); {
		case sum.holds && (isTotalName(heading) || letters(heading) == "all"):
			g.leaveOut(field, "a total")
		case isTotalName(heading), sum.isTelling() && others > 2:
			g.leaveOutWithDoubt(field, "a total")
		case sum.holds && (sum.realSums > 0 || g.weighs() && !g.column(field).allAre(isBinary)) && g.heading != nil && len(g.rows) > 2:
			g.Notef("column %s is the sum of the others, but was read as entries; if it is a total, pass --ignore %d", g.nameOf(field), g.numberOf(field))
		}
	}
}

// sumCheck tests whether one line of a matrix is the sum of the others.
type sumCheck struct {
	holds bool
	// realSums counts the cells with at least two terms that are not 0. Others hold by chance in sparse matrices.
	realSums int
}

// isTelling is true if that is no coincidence.
func (s sumCheck) isTelling() bool { return s.holds && s.realSums > 1 }

func (s *sumCheck) compare(total, sum float64, terms int) {
	const rounding = 1e-9
	s.holds = s.holds && math.Abs(total-sum) <= rounding*math.Abs(total)
	if terms > 1 {
		s.realSums++
	}
}

func (g *grid) checkColumnSum(total int) sumCheck {
	check := sumCheck{holds: true}
	for i := 0; i < len(g.rows) && check.holds; i++ {
		sum, terms := 0.0, 0
		for field := range g.end {
			if x := g.termAt(g.rows[i].record, field); x != 0 && field != total {
				sum, terms = sum+x, terms+1
			}
		}
		check.compare(g.termAt(g.rows[i].record, total), sum, terms)
	}
	return check
}

// termAt is what a cell adds to a total.
func (g *grid) termAt(r record, field int) float64 {
	if !g.isEntryField(field) || g.forbidden.Lists(r.at(field)) {
		return 0
	}
	if yes, _ := cell.TruthOf(r.at(field)); yes {
		return 1
	}
	if x := g.valueAt(r, field); !math.IsNaN(x) {
		return x
	}
	return 0
}

// leavesOutRow is true for the name of a row that the options list, or that says that it is no row of the matrix.
func (g *grid) leavesOutRow(name []byte) bool {
	return g.ignores(name) || g.Matrix == nil && len(name) > 0 && name[0] > '9' && (isTotalName(name) || isSideName(name))
}

// dropTotalRow takes off a last row that is the sum of the others, whatever its name.
func (m *incidence) dropTotalRow() {
	last := m.places.Rows - 1
	if last < 2 {
		return
	}
	if m.places.First(last) == m.places.Len() || !m.sumCouldHold(last) {
		return
	}
	sums, terms := make([]float64, m.columns()), make([]int, m.columns())
	for row := range last {
		m.places.EachEntry(row, func(column, at int) {
			if x := m.value(at); x != 0 {
				sums[column], terms[column] = sums[column]+x, terms[column]+1
			}
		})
	}
	check, totals := sumCheck{holds: true}, make([]float64, m.columns())
	m.places.EachEntry(last, func(column, at int) { totals[column] = m.value(at) })
	for column, total := range totals {
		check.compare(total, sums[column], terms[column])
	}
	switch name := m.rowLabels[last]; {
	case check.isTelling() && last > 2 && m.names == noField:
		m.Notef("the last row is the sum of the others, and was left out as a total")
		m.truncate(last)
	case check.isTelling() && last > 2:
		m.Notef("the last row is the sum of the others, and was left out as a total; --ignore %s does that without a warning", asArgument(name))
		m.truncate(last)
	case check.holds && m.names != noField && (check.realSums > 2 || m.weighs() && len(totals) > 1 && slices.Max(totals) > 1):
		m.Notef("the last row is the sum of the others, but was read as entries; if it is a total, pass --ignore %s", asArgument(name))
	}
}

// sumCouldHold looks only at the first column of full rows, which spares most matrices a pass over their entries.
func (m *incidence) sumCouldHold(last int) bool {
	check, sum := sumCheck{holds: true}, 0.0
	for row := range last + 1 {
		if !m.places.IsFull(row) {
			return true
		}
		sum += m.value(m.places.First(row))
	}
	total := m.value(m.places.First(last))
	check.compare(total, sum-total, 0)
	return check.holds
}
