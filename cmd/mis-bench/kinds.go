package main

// This file writes seven kinds of matroid. Each has a local structure of its own, and a rank near a quarter of its
// elements, so that both of a pair bind.

import (
	"bufio"
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"slices"

	"github.com/mis-solve/mis-solve/internal/must"
)

// kindWriter writes the files of matroids on n elements.
type kindWriter struct {
	*rand.Rand
	stem string
	n    int
}

var kinds = []struct {
	name  string
	write func(kindWriter) (spec string)
}{
	{"partition", kindWriter.partition},
	{"laminar", kindWriter.laminar},
	{"transversal", func(w kindWriter) string { return "transversal:" + w.band(false) }},
	{"gammoid", kindWriter.gammoid},
	{"graphic", kindWriter.graphic},
	{"binary", func(w kindWriter) string { return "linear:" + w.band(false) + ",field=2" }},
	{"real", func(w kindWriter) string { return "linear:" + w.band(true) + ",field=real" }},
}

// file writes a heading and some lines, and returns the file's name.
func (w kindWriter) file(ending, heading string, lines int, line func(i int) string) string {
	file := must.Get(os.Create(w.stem + ending))
	out := bufio.NewWriter(file)
	must.Get(out.WriteString(heading))
	for i := range lines {
		must.Get(out.WriteString(line(i) + "\n"))
	}
	check(out.Flush())
	check(file.Close())
	return w.stem + ending
}

func (w kindWriter) numbers(ending string, from, count int) string {
	return w.file(ending, "", w.n, func(int) string { return fmt.Sprint(from + w.IntN(count)) })
}

func (w kindWriter) partition() string {
	return "partition:" + w.numbers(".classes", 0, w.n/8) + ",capacity=2"
}

// laminar has teams that take 2, ten to a site that takes 14, and ten sites to a region that takes 125.
func (w kindWriter) laminar() string {
	var quotas []string
	paths := w.file(".paths", "", w.n, func(int) string {
		team := w.IntN(w.n / 5)
		region := fmt.Sprintf("r%d", team/100)
		site := fmt.Sprintf("%s/s%d", region, team/10)
		path := fmt.Sprintf("%s/t%d", site, team)
		quotas = append(quotas, region+" 125", site+" 14", path+" 2")
		return path
	})
	slices.Sort(quotas)
	quotas = slices.Compact(quotas)
	return fmt.Sprintf("laminar:%s,capacities=%s", paths, w.file(".quotas", "", len(quotas), func(i int) string { return quotas[i] }))
}

// grid returns the links of a square grid with about n/4 vertices, which count from 1.
func (w kindWriter) grid() (links [][2]int, vertices int) {
	side := int(math.Sqrt(float64(w.n) / 4))
	for v := range side * side {
		if v%side > 0 {
			links = append(links, [2]int{v, v + 1})
		}
		if v >= side {
			links = append(links, [2]int{v - side + 1, v + 1})
		}
	}
	return links, side * side
}

func (w kindWriter) graphic() string {
	links, vertices := w.grid()
	return "graphic:" + w.file(".dimacs", fmt.Sprintf("p edge %d %d\n", vertices, w.n), w.n, func(int) string {
		link := links[w.IntN(len(links))]
		return fmt.Sprintf("e %d %d", link[0], link[1])
	})
}

// gammoid has orders at the cities of a grid, served from yards of 25 over links of 1 to 8.
func (w kindWriter) gammoid() string {
	links, cities := w.grid()
	source := cities + 1
	var arcs []string
	for _, link := range links {
		arcs = append(arcs, fmt.Sprintf("a %d %d %d", link[0], link[1], 1+w.IntN(8)), fmt.Sprintf("a %d %d %d", link[1], link[0], 1+w.IntN(8)))
	}
	for _, yard := range w.Perm(cities)[:w.n/100] {
		arcs = append(arcs, fmt.Sprintf("a %d %d 25", source, yard+1))
	}
	heading := fmt.Sprintf("p max %d %d\nn %d s\nn %d t\n", source+1, len(arcs), source, source+1)
	return fmt.Sprintf("gammoid:%s,terminals=%s", w.file(".max", heading, len(arcs), func(i int) string { return arcs[i] }), w.numbers(".cities", 1, cities))
}

// band has up to three entries a column, within 30 rows of each other.
func (w kindWriter) band(hasValues bool) string {
	rows, field := w.n/4, "pattern"
	if hasValues {
		field = "real"
	}
	var entries []string
	for column := range w.n {
		first := w.IntN(rows)
		offsets := []int{w.IntN(30), w.IntN(30), w.IntN(30)}
		slices.Sort(offsets)
		for _, offset := range slices.Compact(offsets) {
			entry := fmt.Sprint((first+offset)%rows+1, column+1)
			if hasValues {
				entry += fmt.Sprint(" ", math.Copysign(1+w.Float64(), w.NormFloat64()))
			}
			entries = append(entries, entry)
		}
	}
	heading := fmt.Sprintf("%%%%MatrixMarket matrix coordinate %s general\n%d %d %d\n", field, rows, w.n, len(entries))
	return w.file(".mtx", heading, len(entries), func(i int) string { return entries[i] })
}

// kindFiles names the files that writeKinds wrote.
type kindFiles struct {
	Specs   map[string][2]string // two matroids of each kind
	Weights string
}

// writeKinds writes two matroids of each kind on n elements, and weights, and prints their kindFiles.
func writeKinds(n int) {
	w := kindWriter{Rand: rand.New(rand.NewPCG(1, 0)), n: n}
	files := kindFiles{Specs: map[string][2]string{}}
	for _, kind := range kinds {
		var specs [2]string
		for side := range specs {
			w.stem = fmt.Sprintf("kinds-%d-%s%d", n, kind.name, side)
			specs[side] = kind.write(w)
		}
		files.Specs[kind.name] = specs
	}
	files.Weights = w.numbers(".weights", 1, 9999)
	check(json.NewEncoder(os.Stdout).Encode(files))
}
