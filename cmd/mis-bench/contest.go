package main

// This file times mis-solve beside its rivals, in the tables that several sections share.

import (
	"fmt"
	"log"
	"strings"
)

// Objectives, as part of a problem.
const byWeight, byCost = " --objective weight", " --objective size,cost"

// contest is one row of a table.
type contest struct {
	label          string
	problem, flags string // as solve takes them
	rivals         []rival
}

type rival struct {
	name, command string
	solveOnly     bool // its time is the one that it prints, without reading
	inexact       bool // its answer need not be that of mis-solve
}

func against(name, command string) []rival { return []rival{{name: name, command: command}} }

// result is a rival's run.
type result struct {
	measure
	name    string
	seconds float64
}

// fastest runs a contest's rivals, and checks their answers.
func (b *bench) fastest(c contest, ours measure) (best result) {
	for i, r := range c.rivals {
		m := b.other(r.command)
		theirs := result{m, r.name, m.wall}
		if !m.stopped && r.solveOnly {
			theirs.seconds = m.RivalSolve
		}
		sameSize := m.Size == ours.Size || strings.Contains(c.problem, byWeight)
		if !m.stopped && !r.inexact && (!sameSize || m.Weight != ours.Weight) {
			log.Fatalf("%s finds size %d and weight %d, but mis-solve %d and %d", r.command, m.Size, m.Weight, ours.Size, ours.Weight)
		}
		if i == 0 || theirs.seconds < best.seconds {
			best = theirs
		}
	}
	return best
}

// beside returns the cells for the rival's seconds, and for ours over them.
func (r result) beside(ours float64, digits int) (seconds, ratio string) {
	switch {
	case r.name == "":
		return "", ""
	case r.stopped:
		return fmt.Sprint("over ", rivalLimit), ""
	}
	return fmt.Sprintf("%.*f", digits, r.seconds), fmt.Sprintf("%.2f", ours/r.seconds)
}

// wholeTable compares whole processes.
func (b *bench) wholeTable(contests ...contest) timing {
	return func() {
		header("instance", "elements", "seconds", "MB", "rival", "seconds", "ratio")
		for _, c := range contests {
			ours := b.solve(c.problem, c.flags)
			theirs := b.fastest(c, ours)
			seconds, ratio := theirs.beside(ours.wall, 2)
			row(c.label, ours.Elements, ours.wall, ours.megabytes(), theirs.name, seconds, ratio)
		}
	}
}

// solveTable compares solve times, for rivals that are libraries and get their input in memory.
func (b *bench) solveTable(contests ...contest) timing {
	return func() {
		header("instance", "whole process", "MB", "solve only", "rival", "solve only", "ratio")
		for _, c := range contests {
			ours := b.solve(c.problem, c.flags)
			theirs := b.fastest(c, ours)
			seconds, ratio := theirs.beside(ours.Seconds.Solve, 3)
			row(c.label, ours.wall, ours.megabytes(), fmt.Sprintf("%.3f", ours.Seconds.Solve), theirs.name, seconds, ratio)
		}
	}
}

// soloTable is for contests that have no rival.
func (b *bench) soloTable(contests ...contest) timing {
	return func() {
		header("instance", "elements", "proved", "seconds", "MB")
		for _, c := range contests {
			m := b.solve(c.problem, c.flags)
			row(c.label, m.Elements, m.proved(), m.wall, m.megabytes())
		}
	}
}
