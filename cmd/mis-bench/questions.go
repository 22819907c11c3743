package main

import (
	"fmt"
	"os"
	"path/filepath"
)

func (b *bench) blocks() {
	header("instance", "entries", "`--blocks`: seconds", "MB", "`cs_dmperm`: seconds")
	for _, i := range []instance{uniform, powerlaw, {"holes", 1500}, {"delaunay", 1_000_000}} {
		file := b.file(i, "mtx")
		ours := b.solve(file, "--blocks blocks.txt")
		row(i, ours.Elements, ours.wall, ours.megabytes(), b.timeLimited("cs_dmperm", "./peers dmperm <"+file, ours.Size))
	}
	// A band in its own order is the peer's best case: its diagonal is a matching, and all stays in the cache.
	rows := 2_000_000 / b.shrink
	b.once(fmt.Sprintf(`awk -v n=%d 'BEGIN { print "%%%%MatrixMarket matrix coordinate pattern general"; print n, n, 5*n-6
		for (j = 1; j <= n; j++) for (i = j-2; i <= j+2; i++) if (i >= 1 && i <= n) print i, j }' >band.mtx`, rows))
	ours := b.solve("band.mtx", "--blocks blocks.txt")
	row("a band, in order", ours.Elements, ours.wall, ours.megabytes(), b.timeLimited("cs_dmperm", "./peers dmperm <band.mtx", ours.Size))
}

func (b *bench) questions() {
	header("question", "seconds", "yardsticks", "without the flags: seconds")
	torus := b.torus(400)
	ours := b.solve("--matroid graphic:"+torus+" --copies 2", "")
	row("two spanning trees of a 400 by 400 torus", ours.wall, ours.wall/b.yardstick(), "")
	for _, c := range []struct {
		instance
		ending string
	}{{uniform, "mtx"}, {instance{"courses", 500_000}, native}, {instance{"streets", 2000}, native}, {instance{"codes", 100_000}, native}} {
		file := b.file(c.instance, c.ending)
		plain := b.solve(file, "--exact")
		b.once("./mis-solve -q " + file + ` | awk '$1 == "x" && ++n % 100 < 2 { print $2 >(n % 100 ? "required" : "excluded") }'`)
		ours := b.solve(file+" --require required --exclude excluded", "--exact")
		row(fmt.Sprintf("%v, `--exact`, with 1%% of a solution required and 1%% excluded", c.instance), ours.wall, ours.wall/b.yardstick(), plain.wall)
	}
}

func (b *bench) torus(side int) (file string) {
	text := fmt.Appendf(nil, "p edge %d %d\n", side*side, 2*side*side)
	for v := range side * side {
		text = fmt.Appendf(text, "e %d %d\ne %d %d\n", v+1, v/side*side+(v+1)%side+1, v+1, (v+side)%(side*side)+1)
	}
	check(os.WriteFile(filepath.Join(b.folder, "torus.dimacs"), text, 0o666))
	return "torus.dimacs"
}
