package main

// This file has the sections on exact weights, costs and capacities.

import (
	"fmt"
	"os/exec"
)

func (b *bench) assignment() timing {
	heaviest := func(i instance, method string) contest {
		file := b.file(i, plainDimacs)
		return contest{"heaviest, " + i.String(), file + byWeight, "--exact", against("LEMON", b.lemonWeighted()+" "+method+" <"+file)}
	}
	cheapest := func(i instance, capacities string) contest {
		c, lemon := b.cheapest(i, capacities), b.lemonWeighted()+" cheapest"
		if capacities != "" {
			lemon = b.compile("weighted/lemon-transport", "-llemon") + " " + capacities
		}
		c.rivals = against("LEMON", lemon+" <"+b.costFile(i, plainDimacs))
		return c
	}
	largest := func(i instance) contest {
		file := b.file(i, native)
		b.makeFiles(fmt.Sprintf("mis-bench -network %s >%[1]s.max", file))
		return contest{"largest, " + i.String(), file, "--exact", against("LEMON", b.peers()+" preflow <"+file+".max")}
	}
	return b.wholeTable(
		heaviest(assignment, "matching"),
		heaviest(weightedMesh, "matching"),
		heaviest(instance{"arborescence", 1_000_000}, "branching"),
		cheapest(instance{"schools", 200_000}, "1,205"),
		cheapest(instance{"deliveries", 200_000}, "1,21"),
		cheapest(instance{"pairs", 200_000}, ""),
		largest(instance{"courses", 500_000}),
		largest(instance{"rail", 500}),
	)
}

// cheapest is a graph of baselines/costs.py. The capacities are of a left and a right vertex, or "" in a general graph.
func (b *bench) cheapest(i instance, capacities string) contest {
	problem := b.costFile(i, plainDimacs) + byCost
	if capacities != "" {
		problem += " --capacity " + capacities
	}
	return contest{label: "cheapest, " + i.String(), problem: problem, flags: "--exact"}
}

func (b *bench) denseAssignment() timing {
	libraries := []struct{ name, argument string }{{"SciPy", "scipy"}, {"lapjv", "lapjv"}}
	if exec.Command(b.python, "-c", "from lap import lapjv").Run() != nil {
		libraries = libraries[:1]
	}
	var contests []contest
	for _, i := range []instance{{"scores", 4000}, {"tracks", 4000}, {"cosines", 1500}, {"grades", 3000}} {
		file := b.costFile(i, "npy")
		c := contest{label: i.String(), problem: file + byCost, flags: "--exact"}
		for _, library := range libraries {
			command := fmt.Sprintf("%s baselines/dense_assignment.py %s %s", b.python, library.argument, file)
			c.rivals = append(c.rivals, rival{name: library.name, command: command, solveOnly: true})
		}
		contests = append(contests, c)
	}
	return b.solveTable(contests...)
}
