package main

import (
	"fmt"
	"os"
	"path/filepath"
)

const dimacs, mtx, native = "dimacs.zst", "mtx.zst", "mi"

var (
	uniform, powerlaw = instance{"uniform", 2_000_000}, instance{"powerlaw", 1_000_000}
	general, thickZ   = instance{"general", 2_000_000}, instance{"thickz", 3000}
	rainbow, twoTrees = instance{"rainbow", 2_000_000}, instance{"twotrees", 2_000_000}
	graphs            = []instance{uniform, powerlaw, general, thickZ}
)

// yardstick is the unit for instances that have no baseline of their own.
func (b *bench) yardstick() float64 { return b.peer(b.file(uniform, dimacs), "karp-sipser").wall }

func (b *bench) matching() {
	header("instance", "edges", "of optimum", "seconds", "bytes an edge", "calls an edge", "Karp-Sipser: of optimum", "seconds", "time ratio")
	for _, i := range append(graphs, instance{"mesh", 1100}, instance{"uniform", 200_000}) {
		file := b.file(i, dimacs)
		ours, theirs := b.solve(file, ""), b.peer(file, "karp-sipser")
		row(i, ours.Elements, b.ratio(ours, file), ours.wall, ours.bytesEach(), ours.callsEach(), b.ratio(theirs, file), theirs.wall, ours.wall/theirs.wall)
	}
}

func (b *bench) shuffled() {
	header("instance", "of optimum", "seconds", "bytes an edge", "C++ greedy: of optimum", "seconds", "time ratio")
	for _, i := range graphs {
		file := b.file(i, dimacs)
		ours, theirs := b.solve(file, "--order shuffled --rounds 1"), b.peer(file, "greedy")
		row(i, b.ratio(ours, file), ours.wall, ours.bytesEach(), b.ratio(theirs, file), theirs.wall, ours.wall/theirs.wall)
	}
}

func (b *bench) matroids() {
	header("instance", "elements", "of optimum", "seconds", "yardsticks", "MB", "bytes an element", "calls an element")
	for _, i := range []instance{rainbow, twoTrees, {"binary", 5000}, {"prime", 1000}, {"real", 1000}, {"depot", 20000}} {
		file := b.file(i, native)
		m := b.solve(file, "")
		row(i, m.Elements, b.ratio(m, file), m.wall, m.wall/b.yardstick(), m.megabytes(), m.bytesEach(), m.callsEach())
	}
}

func (b *bench) exact() {
	header("instance", "seconds", "baseline", "seconds", "time ratio", "memory over the default's")
	compare := func(i instance, ending, baseline string, theirs func(file string) float64) {
		file := b.file(i, ending)
		ours := b.solve(file, "--exact")
		row(i, ours.wall, baseline, theirs(file), ours.wall/theirs(file), float64(ours.peakBytes)/float64(b.solve(file, "").peakBytes))
	}
	for _, i := range []instance{uniform, powerlaw} {
		compare(i, mtx, "SciPy, solve only", func(file string) float64 {
			return b.median("zstd -dc %s | %s baselines/scipy_matching.py", file, b.python).PeerSolve
		})
	}
	compare(general, dimacs, "LEMON", func(file string) float64 { return b.peer(file, "lemon").wall })
	for _, i := range []instance{{"rainbow", 200_000}, {"twotrees", 200_000}, {"binary", 1000}, {"depot", 5000}} {
		compare(i, native, "yardstick", func(string) float64 { return b.yardstick() })
	}
}

func (b *bench) warmStart() {
	header("instance", "LEMON alone: seconds", "mis-solve --mates", "LEMON from them", "gain")
	file := b.file(general, dimacs)
	cold, start, warm := b.peer(file, "lemon"), b.solve(file, "--mates mates.txt"), b.peer(file, "lemon mates.txt")
	if warm.Size != cold.Size {
		check(fmt.Errorf("LEMON finds %d from the warm start, but %d alone", warm.Size, cold.Size))
	}
	row(general, cold.wall, start.wall, warm.wall, fmt.Sprintf("%.1f×", cold.wall/(start.wall+warm.wall)))
}

func (b *bench) files() {
	header("task", "MB", "seconds")
	text := b.file(uniform, dimacs)
	b.once("./mis-solve convert -o converted.msgpack.zst " + text)
	for _, task := range [][3]string{
		{"`zstd -dc` alone, on `.dimacs.zst`", "zstd -dc %s >/dev/null", text},
		{"load `.dimacs.zst`", "./mis-solve info %s", text},
		{"load `.msgpack.zst`", "./mis-solve info %s", "converted.msgpack.zst"},
	} {
		info, err := os.Stat(filepath.Join(b.folder, task[2]))
		check(err)
		row(task[0], info.Size()/1e6, b.median(task[1], task[2]).wall)
	}
	row("`gen` of the same instance", "", b.median("./mis-solve gen uniform %d -o made.%s", uniform.n/b.shrink, dimacs).wall)
	b.once("mkdir -p small && for seed in {1..1000}; do ./mis-solve gen general 200 --seed $seed -o small/$seed.dimacs; done")
	row("solve 1000 files of 1000 edges, `-o DIR/`", "", b.median("./mis-solve small/*.dimacs -o small-solutions/").wall)
}
