package main

// This file has the sections on matching and the structure of sparse matrices.

import (
	"fmt"
	"strings"
)

var (
	uniform, powerlaw        = instance{"uniform", 2_000_000}, instance{"powerlaw", 1_000_000}
	general, holes           = instance{"general", 2_000_000}, instance{"holes", 1500}
	assignment, weightedMesh = instance{"assignment", 2_000_000}, instance{"weightedmesh", 1_000_000}
)

// peer is the command for a method of baselines/peers.cpp on a compressed file.
func (b *bench) peer(file, method string) string {
	return fmt.Sprintf("zstd -dc %s | %s %s", file, b.peers(), method)
}

func (b *bench) matching() timing {
	var contests []contest
	for _, i := range []instance{uniform, general, powerlaw, {"mesh", 1100}} {
		file := b.file(i, dimacs)
		karpSipser := rival{name: "Karp-Sipser", command: b.peer(file, "karp-sipser"), inexact: true}
		contests = append(contests, contest{i.String(), file, "", []rival{karpSipser}})
	}
	for _, i := range []instance{assignment, weightedMesh} {
		file := b.file(i, plainDimacs)
		suitor := rival{name: "Suitor", command: b.compile("weighted/suitor", "-fopenmp") + " <" + file, inexact: true}
		contests = append(contests, contest{i.String(), file + byWeight, "", []rival{suitor}})
	}
	return inTurn(b.decompression(), func() {
		header("instance", "edges", "proved", "of optimum", "seconds", "MB", "rival", "of optimum", "seconds", "ratio")
		for _, c := range contests {
			ours := b.solve(c.problem, c.flags)
			theirs := b.fastest(c, ours)
			seconds, ratio := theirs.beside(ours.wall, 2)
			row(c.label, ours.Elements, ours.proved(), b.ofOptimum(c.problem, ours), ours.wall, ours.megabytes(),
				theirs.name, b.ofOptimum(c.problem, theirs.measure), seconds, ratio)
		}
	})
}

func (b *bench) ofOptimum(problem string, m measure) string {
	switch {
	case m.stopped:
		return ""
	case strings.Contains(problem, byWeight):
		return share(m.Weight, b.solve(problem, "--exact").Weight, 4)
	}
	return share(int64(m.Size), int64(b.optima[problem]), 6)
}

// decompression compares the headline run with only unpacking its file.
func (b *bench) decompression() timing {
	file := b.file(uniform, dimacs)
	return func() {
		ours, zstd := b.solve(file, "").wall, b.other("zstd -dc "+file+" >/dev/null").wall
		fmt.Printf("The run on `%v` takes %.1f times as long as `zstd -dc` alone, which takes %.2f seconds.\n", uniform, ours/zstd, zstd)
	}
}

func (b *bench) exact() timing {
	graph := b.file(general, dimacs)
	contests := []contest{{"matching, " + general.String(), graph, "--exact", against("LEMON", b.peer(graph, "lemon"))}}
	rank := func(i instance) contest {
		return contest{label: "rank, " + i.String(), problem: b.file(i, mtx), flags: "--exact"}
	}
	for _, i := range []instance{uniform, holes, {"delaunay", 1_000_000}} {
		c := rank(i)
		if b.outside != "" {
			c.rivals = against("`-outside`", b.outside+" <"+c.problem)
		}
		contests = append(contests, c)
	}
	c := rank(powerlaw)
	c.rivals = []rival{{name: "SciPy, solve only", command: b.python + " baselines/scipy_matching.py <" + c.problem, solveOnly: true}}
	blocks := func(label, file string) contest {
		return contest{"blocks, " + label, file, "--blocks blocks.txt", against("CXSparse", b.peers()+" dmperm <"+file)}
	}
	return b.wholeTable(append(contests, c,
		blocks(uniform.String(), b.file(uniform, mtx)), blocks(holes.String(), b.file(holes, mtx)), blocks("a band", b.band()))...)
}

// band is CXSparse's best case: its diagonal is a matching, and all stays in the cache.
func (b *bench) band() (file string) {
	rows := max(4, 2_000_000/b.shrink)
	file = fmt.Sprintf("band-%d.mtx", rows)
	b.makeFiles(fmt.Sprintf(`awk -v n=%d 'BEGIN { print "%%%%MatrixMarket matrix coordinate pattern general"; print n, n, 5*n-6
		for (j = 1; j <= n; j++) for (i = j-2; i <= j+2; i++) if (i >= 1 && i <= n) print i, j }' >%s`, rows, file))
	return file
}

// warmStart has a graph that LEMON alone finishes within its limit.
func (b *bench) warmStart() timing {
	i := instance{"general", 500_000}
	file := b.file(i, dimacs)
	fromNothing, fromMates := b.peer(file, "lemon"), b.peer(file, "lemon mates.txt")
	return func() {
		start, exact := b.solve(file, "--mates mates.txt"), b.solve(file, "--exact")
		lemon := func(command string) string {
			seconds, _ := b.fastest(contest{problem: file, rivals: against("LEMON", command)}, exact).beside(exact.wall, 2)
			return seconds
		}
		header("instance", "edges", "LEMON alone", "`mis-solve --mates`", "LEMON from those mates", "`mis-solve --exact`")
		row(i, start.Elements, lemon(fromNothing), start.wall, lemon(fromMates), exact.wall)
	}
}
