package main

// This file times the cheapest of the largest assignments, in dense tables and in graphs with capacities.

import (
	"fmt"
	"log"
	"math"
	"os/exec"
	"sync"
)

// lemonSeconds is how long LEMON may take on one graph.
const lemonSeconds = 20

var (
	scores     = instance{"scores", 4000}
	costTables = []instance{scores, {"tracks", 4000}, {"clouds", 2000}, {"cosines", 1500}, {"grades", 3000}, {"clusters", 3000}}
)

var costGraphs = []struct {
	instance
	capacities string // of a left and a right vertex, or "" in a general graph
	skipLemon  bool   // it takes far longer than its limit
}{
	{instance{"schools", 200_000}, "1,205", false},
	{instance{"deliveries", 200_000}, "1,21", false},
	{instance{"depots", 200_000}, "1,2100", true},
	{instance{"pairs", 200_000}, "", false},
	{instance{"reviewers", 20_000}, "3,7", false},
	{instance{"pivots", 500}, "1,1", false},
	{instance{"couriers", 200_000}, "1,1", false},
}

func (b *bench) assignment() {
	b.prepareAssignment()
	b.denseAssignment()
	fmt.Println()
	b.sparseAssignment()
}

// prepareAssignment compiles on one core while it writes the instances on another.
func (b *bench) prepareAssignment() {
	var compiler sync.WaitGroup
	compiler.Go(func() {
		b.buildLemon("lemon-transport")
		b.buildLemon("lemon-weighted")
	})
	for _, i := range costTables {
		b.costFile(i, "npy")
	}
	for _, c := range costGraphs {
		b.costFile(c.instance, "dimacs")
	}
	compiler.Wait()
}

func (b *bench) denseAssignment() {
	hasLap := exec.Command(b.python, "-c", "from lap import lapjv").Run() == nil
	header("table", "entries", "solve only", "whole process", "MB", "SciPy: solve only", "ratio", "lapjv: solve only", "ratio")
	for _, i := range costTables {
		file := b.costFile(i, "npy")
		ours := b.cheapest(file)
		compare := func(solver string) (seconds, ratio any) {
			command := fmt.Sprintf("%s baselines/dense_assignment.py %s %s", b.python, solver, file)
			theirs, finished := b.cheapestRival(command, peerSeconds, ours)
			if !finished {
				return fmt.Sprint("over ", peerSeconds), ""
			}
			return theirs.PeerSolve, ours.Seconds.Solve / theirs.PeerSolve
		}
		cells := []any{i, ours.Elements, ours.Seconds.Solve, ours.wall, ours.megabytes(), "", "", "", ""}
		cells[5], cells[6] = compare("scipy")
		if hasLap {
			cells[7], cells[8] = compare("lapjv")
		}
		row(cells...)
		if i == scores {
			text := b.cheapest(b.costFile(i, "csv") + " --format matrix")
			checkSame("the run from CSV", int(text.Weight), int(ours.Weight))
			row("the same, from CSV", text.Elements, text.Seconds.Solve, text.wall, text.megabytes(), "", "", "", "")
		}
	}
}

func (b *bench) sparseAssignment() {
	yardstick := b.rival(peerCommand(b.file(uniform, dimacs), "karp-sipser")).wall
	header("graph", "capacities", "edges", "seconds", "yardsticks", "MB", "LEMON: seconds", "time ratio")
	for _, c := range costGraphs {
		file := b.costFile(c.instance, "dimacs")
		problem, lemon := file, "./lemon-weighted cheapest"
		if c.capacities != "" {
			problem, lemon = file+" --capacity "+c.capacities, "./lemon-transport scaling "+c.capacities
		}
		ours := b.cheapest(problem)
		cells := []any{c.instance, c.capacities, ours.Elements, ours.wall, ours.wall / yardstick, ours.megabytes(), "", ""}
		if !c.skipLemon {
			cells[6] = fmt.Sprint("over ", lemonSeconds)
			if theirs, finished := b.cheapestRival(lemon+" <"+file, lemonSeconds, ours); finished {
				cells[6], cells[7] = theirs.wall, ours.wall/theirs.wall
			}
		}
		row(cells...)
	}
}

// costFile writes an instance of baselines/costs.py, the first time that it is asked for.
func (b *bench) costFile(i instance, ending string) string {
	n := i.n / b.shrink
	if ending != "dimacs" || i.family == "pivots" { // N is the side of a table or a grid
		n = int(float64(i.n) / math.Sqrt(float64(b.shrink)))
	}
	n = max(4, n)
	name := fmt.Sprintf("costs-%s-%d.%s", i.family, n, ending)
	if !b.made[name] {
		b.once(fmt.Sprintf("%s baselines/costs.py %s %d %s", b.python, i.family, n, name))
		b.made[name] = true
	}
	return name
}

// cheapest measures mis-solve on the cheapest of the largest sets, which it must prove to be so.
func (b *bench) cheapest(problem string) measure {
	m := b.solve(problem+" --objective size,cost", "--exact")
	if m.Size != m.UpperBound || m.Weight != m.WeightBound {
		log.Fatalf("%s: size %d and cost %d, but the bounds are %d and %d", problem, m.Size, m.Weight, m.UpperBound, m.WeightBound)
	}
	return m
}

// cheapestRival measures a baseline within a limit in seconds. If it finishes, it must have our size and total.
func (b *bench) cheapestRival(command string, limit int, ours measure) (theirs measure, finished bool) {
	const timedOut = 124 // timeout's exit status
	theirs = b.rival(fmt.Sprintf("timeout %d %s || [ $? = %d ]", limit, command, timedOut))
	if theirs.wall >= float64(limit) {
		return theirs, false
	}
	checkSame(command, theirs.Size, ours.Size)
	checkSame(command, int(theirs.Weight), int(ours.Weight))
	return theirs, true
}
