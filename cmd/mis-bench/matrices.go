package main

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"

	"github.com/mis-solve/mis-solve/internal/must"
)

func (b *bench) scipyRank(method string, n int) float64 {
	return b.median("%s baselines/scipy_rank.py %s %d", b.python, method, n).PeerSolve
}

// sparse has each family at two sizes, one with ten times the columns of the other.
func (b *bench) sparse() {
	header("instance", "proved", "seconds", "yardsticks", "MB", "`--exact`: seconds", "`verify`: seconds", "SuperLU: seconds")
	for _, i := range []instance{
		{"codes", 10_000}, {"codes", 100_000}, {"rationalcodes", 5000}, {"rationalcodes", 50_000},
		{"realcodes", 5000}, {"realcodes", 50_000}, {"stencil", 63}, {"stencil", 200},
	} {
		file := b.file(i, native)
		usual, exact := b.solve(file, ""), b.solve(file, "--exact --certificate")
		verify, _ := b.once("./mis-solve verify -q --solution out.sol " + file)
		var peer any = ""
		if i.family == "stencil" {
			peer = b.scipyRank("superlu", int(math.Sqrt(float64(usual.Elements))))
		}
		row(i, usual.proved(), usual.wall, usual.wall/b.yardstick(), usual.megabytes(), exact.wall, verify.wall, peer)
	}
}

// writeTable writes n rows of 2n cells.
func (b *bench) writeTable(name string, n int, cell func(text []byte) []byte) {
	file := must.Get(os.Create(filepath.Join(b.folder, name)))
	var line []byte
	for range n {
		line = line[:0]
		for range 2 * n {
			line = append(cell(line), ' ')
		}
		line[len(line)-1] = '\n'
		must.Get(file.Write(line))
	}
	check(file.Close())
}

// dense has each field at two sizes, one with ten times the entries of the other.
func (b *bench) dense() {
	b.once("gcc -O2 baselines/rank_peers.c -o rank_peers -lm4ri -lflint -lgmp -lm")
	header("field", "rows", "seconds", "solve only", "MB", "peer", "solve only", "ratio")
	random := rand.New(rand.NewPCG(1, 0))
	below := func(limit int) func([]byte) []byte {
		return func(text []byte) []byte { return strconv.AppendInt(text, int64(random.IntN(limit)), 10) }
	}
	normal := func(text []byte) []byte { return strconv.AppendFloat(text, random.NormFloat64(), 'f', 8, 64) }
	for _, c := range []struct {
		field, peer string
		rows        int
		cell        func([]byte) []byte
	}{{"2", "M4RI", 4000, below(2)}, {"65521", "FLINT", 2000, below(1000)}, {"real", "LAPACK's pivoted QR", 2000, normal}} {
		for _, rows := range []int{int(float64(c.rows) / math.Sqrt(10)), c.rows} {
			n := max(2, rows/b.shrink)
			name := fmt.Sprintf("dense-%s-%d.txt", c.field, n)
			b.writeTable(name, n, c.cell)
			specs := fmt.Sprintf("--matroid linear:%s,field=%s", name, c.field)
			var theirs float64
			if c.field == "real" {
				b.once(fmt.Sprintf("seq %d | sed p >pairs-%[1]d.txt", n))
				specs += fmt.Sprintf(" --matroid partition:pairs-%d.txt", n)
				theirs = b.scipyRank("qr", n)
			} else {
				theirs = b.median("./rank_peers %s %d", c.field, n).PeerSolve
			}
			ours := b.solve(specs, "")
			row(c.field, n, ours.wall, fmt.Sprintf("%.3f", ours.Seconds.Solve), ours.megabytes(), c.peer, fmt.Sprintf("%.3f", theirs), ours.Seconds.Solve/theirs)
		}
	}
}
