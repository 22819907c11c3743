// Command mis-bench runs mis-solve beside its baselines and prints the tables of
// docs/benchmarks.md. Run it from a clone, on an idle Linux machine.
package main

import (
	"flag"
	"fmt"
	"log"
	"os"
	"slices"
	"strings"
)

type section struct {
	name, title string
	run         func(*bench)
}

var sections = []section{
	{"matching", "Matching, by default flags", (*bench).matching},
	{"shuffled", "One round from the shuffle", (*bench).shuffled},
	{"matroids", "Matroids, by default flags", (*bench).matroids},
	{"exact", "Exact answers", (*bench).exact},
	{"structure", "Capacities, networks and branchings", (*bench).structure},
	{"bipartite", "Exact bipartite matching", (*bench).bipartite},
	{"warm", "A warm start for LEMON", (*bench).warmStart},
	{"sparse", "Sparse matrices that fill in", (*bench).sparse},
	{"dense", "Dense matrices", (*bench).dense},
	{"weights", "Weights", (*bench).weights},
	{"assignment", "Assignment", (*bench).assignment},
	{"pairs", "Any two matroids", (*bench).pairs},
	{"blocks", "Blocks", (*bench).blocks},
	{"questions", "Copies, and what if", (*bench).questions},
	{"files", "Loading and batches", (*bench).files},
	{"stream", "Streaming", (*bench).streaming},
	{"huge", "Billions of edges", (*bench).huge},
}

func main() {
	log.SetFlags(0)
	b := &bench{cache: map[string]measure{}, optima: map[string]int{}, made: map[string]bool{}}
	flag.StringVar(&b.folder, "data", "bench-data", "where instances and programs are kept")
	flag.StringVar(&b.python, "python", "/usr/bin/python3", "a Python that has SciPy, and lap if lapjv is to be timed")
	flag.StringVar(&b.outside, "outside", "", "also time this `command`, which reads a Matrix Market pattern on standard input and prints {\"size\": N}")
	flag.IntVar(&b.repeats, "repeats", 3, "take the median of this many runs, for runs under five seconds")
	flag.IntVar(&b.shrink, "shrink", 1, "divide the number of elements by this, for a quick look")
	network := flag.String("network", "", "only print the flow network of the instance in `file`, for the baseline")
	generated := flag.Int("generated", 0, "only solve a stream of `N` edges that are never stored")
	flag.Usage = func() {
		log.Print("usage: mis-bench [flags] [SECTION...]\nsections; all but huge by default:")
		for _, s := range sections {
			log.Printf("  %-10s %s", s.name, s.title)
		}
		flag.PrintDefaults()
	}
	flag.Parse()
	if *generated > 0 {
		solveGenerated(*generated)
		return
	}
	if *network != "" {
		writeNetwork(*network)
		return
	}
	for _, name := range flag.Args() {
		if !slices.ContainsFunc(sections, func(s section) bool { return s.name == name }) || b.repeats < 1 || b.shrink < 1 {
			flag.Usage()
			os.Exit(2)
		}
	}
	b.build()
	for _, s := range sections {
		if slices.Contains(flag.Args(), s.name) || flag.NArg() == 0 && s.name != "huge" {
			fmt.Printf("### %s\n\n", s.title)
			s.run(b)
			fmt.Println()
		}
	}
}

func header(columns ...string) {
	fmt.Printf("| %s |\n|---|%s\n", strings.Join(columns, " | "), strings.Repeat("--:|", len(columns)-1))
}

func row(cells ...any) {
	for _, cell := range cells {
		if x, ok := cell.(float64); ok {
			cell = fmt.Sprintf("%.2f", x)
		}
		fmt.Printf("| %v ", cell)
	}
	fmt.Println("|")
}
