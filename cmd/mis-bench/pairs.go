package main

// This file times pairs of the matroids of kinds.go.

import (
	"encoding/json"
	"fmt"
	"slices"
)

// weightedPairSize is the number of elements of a pair that is solved by weight.
const weightedPairSize = 200_000

func (b *bench) kindFiles(n int) (files kindFiles) {
	printed := b.makeFiles(fmt.Sprintf("mis-bench -kinds %d", max(n/b.shrink, 200)))
	check(json.Unmarshal([]byte(printed), &files))
	return files
}

func (f kindFiles) problem(first, second, objective string) string {
	problem := fmt.Sprintf("--matroid %s --matroid %s --objective %s", f.Specs[first][0], f.Specs[second][1], objective)
	if objective != "size" {
		problem += " --weights " + f.Weights
	}
	return problem
}

func (b *bench) pairs() timing {
	return inTurn(b.pairTable("size", "--exact", 500_000), b.pairTable("weight", "", weightedPairSize), b.pairTable("size,cost", "", 20_000))
}

func (b *bench) pairTable(objective, flags string, n int) timing {
	files := b.kindFiles(n)
	columns := []string{fmt.Sprintf("by `%s`, %d elements", objective, n/b.shrink)}
	for _, kind := range kinds {
		columns = append(columns, kind.name)
	}
	return func() {
		header(columns...)
		for i, first := range kinds {
			cells := slices.Repeat([]any{""}, len(columns))
			cells[0] = first.name
			for j, second := range kinds[:i+1] {
				m := b.solve(files.problem(first.name, second.name, objective), flags+" --time-limit 30s")
				cells[1+j] = pairCell(m, objective)
			}
			row(cells...)
		}
	}
}

// pairCell is the seconds, and in brackets what was proved if that is short of the aim.
func pairCell(m measure, objective string) string {
	part, whole, aim := int64(m.Size), int64(m.UpperBound), 1.0
	switch {
	case objective == "weight":
		part, whole, aim = m.Weight, m.WeightBound, 0.99
	case objective == "size,cost" && part == whole:
		part, whole = m.WeightBound, m.Weight
	}
	if float64(part) < aim*float64(whole) {
		return fmt.Sprintf("%.1f (%s)", m.wall, share(part, whole, 4))
	}
	return fmt.Sprintf("%.1f", m.wall)
}
