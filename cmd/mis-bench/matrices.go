package main

// This file has the section on the rank of a matrix.

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"

	"github.com/mis-solve/mis-solve/internal/must"
)

func (b *bench) matrixRank() timing {
	b.makeFiles("gcc -O2 baselines/rank_peers.c -o rank_peers -lm4ri -lflint -lgmp -lm")
	// A library makes a matrix of its own, so its answer is not compared.
	library := func(name, command string, n int) []rival {
		return []rival{{name: name, command: fmt.Sprint(command, " ", n), solveOnly: true, inexact: true}}
	}
	scipy := b.python + " baselines/scipy_rank.py "
	dense := func(field string, rows int, cell cellWriter, name, command string) contest {
		n := b.side(rows)
		problem := fmt.Sprintf("--matroid linear:%s,field=%s", b.denseFile(field, n, cell), field)
		if field == "real" {
			b.makeFiles(fmt.Sprintf("seq %d | sed p >pairs-%[1]d.txt", n))
			problem += fmt.Sprintf(" --matroid partition:pairs-%d.txt", n)
		}
		return contest{fmt.Sprintf("dense %d by %d, field %s", n, 2*n, field), problem, "", library(name, command, n)}
	}
	stencil := instance{"stencil", 200}
	return b.solveTable(
		dense("2", 4000, wholeBelow(2), "M4RI", "./rank_peers 2"),
		dense("65521", 2000, wholeBelow(1000), "FLINT", "./rank_peers 65521"),
		dense("real", 2000, normal, "LAPACK's pivoted QR", scipy+"qr"),
		contest{stencil.String(), b.file(stencil, native), "", library("SuperLU", scipy+"superlu", b.size(stencil))},
	)
}

// A cellWriter appends a random number.
type cellWriter func(text []byte, random *rand.Rand) []byte

func wholeBelow(limit int64) cellWriter {
	return func(text []byte, random *rand.Rand) []byte { return strconv.AppendInt(text, random.Int64N(limit), 10) }
}

func normal(text []byte, random *rand.Rand) []byte {
	return strconv.AppendFloat(text, random.NormFloat64(), 'f', 8, 64)
}

// denseFile returns the name of a table with n rows of 2n cells.
func (b *bench) denseFile(field string, n int, cell cellWriter) string {
	name := fmt.Sprintf("dense-%s-%d.txt", field, n)
	return b.remember(name, func() string {
		random := rand.New(rand.NewPCG(1, 0))
		file := must.Get(os.Create(filepath.Join(b.folder, name)))
		var line []byte
		for range n {
			line = line[:0]
			for range 2 * n {
				line = append(cell(line, random), ' ')
			}
			line[len(line)-1] = '\n'
			must.Get(file.Write(line))
		}
		check(file.Close())
		return name
	})
}
