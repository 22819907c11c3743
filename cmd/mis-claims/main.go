// Command mis-claims measures the claims of Guruganesh and Singla's paper, prints the table of
// docs/claims.md, and draws the plot of docs/algorithm.md.
package main

import (
	"flag"
	"fmt"
	"log"
)

func main() {
	log.SetFlags(0)
	plotPath := flag.String("plot", "docs/rounds.svg", "where to draw the plot")
	flag.Parse()
	s := scale{trials: 30, dense: 2000, sparse: 20_000}
	fmt.Println("| claim | instance | paper | measured | verdict |\n|---|---|--:|--:|---|")
	for _, c := range s.claims() {
		fmt.Printf("| %s | %s | %s | %s | %s |\n", c.name, c.instance, c.paper, c.measured, c.verdict())
	}
	if err := drawPlot(*plotPath, s); err != nil {
		log.Fatal(err)
	}
}
