// Command mis-bench runs mis-solve beside its rivals and prints the tables of
// docs/benchmarks.md. Run it from a clone, on an idle Linux machine.
package main

import (
	"flag"
	"fmt"
	"log"
	"os"
	"slices"
)

type bench struct {
	folder, python  string
	outside         string // a command for structural rank, or ""
	repeats, shrink int
	measured        map[string]measure // by command
	optima          map[string]int     // by file, where gen knows it
}

// A timing measures and prints. Its instances and programs are ready.
type timing func()

func inTurn(timings ...timing) timing {
	return func() {
		for i, run := range timings {
			if i > 0 {
				fmt.Println()
			}
			run()
		}
	}
}

type section struct {
	name, title string
	prepare     func(*bench) timing
}

var defaultSections = []section{
	{"matching", "Matching by default flags", (*bench).matching},
	{"exact", "Exact matching, structural rank and blocks", (*bench).exact},
	{"warm", "A warm start for LEMON", (*bench).warmStart},
	{"assignment", "Exact weights, assignment and routing", (*bench).assignment},
	{"tables", "Dense assignment", (*bench).denseAssignment},
	{"matrices", "Matrix rank", (*bench).matrixRank},
	{"matroids", "Any two matroids", (*bench).matroids},
	{"stream", "Streaming", (*bench).streaming},
}

// regressionSections run only by name.
var regressionSections = []section{
	{"pairs", "All 28 pairs of seven kinds of matroid, by three objectives", (*bench).pairs},
	{"families", "Further families, for the methods that the default run misses", (*bench).families},
	{"huge", "A stream of three billion edges", (*bench).huge},
}

func main() {
	log.SetFlags(0)
	b := &bench{measured: map[string]measure{}, optima: map[string]int{}}
	flag.StringVar(&b.folder, "data", "bench-data", "where instances and programs are kept between runs")
	flag.StringVar(&b.python, "python", "/usr/bin/python3", "a Python that has SciPy, and lap if lapjv is to be timed")
	flag.StringVar(&b.outside, "outside", "", "time this `command` on structural rank; it reads a Matrix Market pattern on standard input and prints {\"size\": N}")
	flag.IntVar(&b.repeats, "repeats", 3, "take the median of this many runs, where a run is short")
	flag.IntVar(&b.shrink, "shrink", 1, "divide the number of elements by this, for a quick look")
	prepareOnly := flag.Bool("prepare", false, "build the programs and write the instances, but time nothing")
	// A child's peak memory is at least its parent's, so work that takes much memory has a process of its own.
	network := flag.String("network", "", "only print the flow network of the instance in `file`")
	kindSize := flag.Int("kinds", 0, "only write matroids of each kind on `N` elements")
	generated := flag.Int("generated", 0, "only solve a stream of `N` edges that are never stored")
	flag.Usage = usage
	flag.Parse()
	switch {
	case b.repeats < 1 || b.shrink < 1:
		usage()
		os.Exit(2)
	case *network != "":
		writeNetwork(*network)
	case *kindSize > 0:
		writeKinds(*kindSize)
	case *generated > 0:
		solveGenerated(*generated)
	default:
		sections := chosen(flag.Args())
		b.build()
		for _, s := range sections {
			if run := s.prepare(b); !*prepareOnly {
				fmt.Printf("## %s\n\n", s.title)
				run()
				fmt.Println()
			}
		}
	}
}

func chosen(names []string) (sections []section) {
	if len(names) == 0 {
		return defaultSections
	}
	all := slices.Concat(defaultSections, regressionSections)
	for _, name := range names {
		i := slices.IndexFunc(all, func(s section) bool { return s.name == name })
		if i < 0 {
			usage()
			os.Exit(2)
		}
		sections = append(sections, all[i])
	}
	return sections
}

func usage() {
	list := func(heading string, sections []section) {
		log.Print(heading)
		for _, s := range sections {
			log.Printf("  %-10s %s", s.name, s.title)
		}
	}
	list("usage: mis-bench [flags] [SECTION...]\nsections that run by default:", defaultSections)
	list("sections that run only by name, to catch regressions:", regressionSections)
	flag.PrintDefaults()
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}
