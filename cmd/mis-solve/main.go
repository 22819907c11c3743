// Command mis-solve finds large common independent sets of matroids, and large matchings, with
// a proved upper bound on the optimum.
package main

import (
	"os"

	"github.com/mis-solve/mis-solve/cmd/command"
)

func main() { os.Exit(command.Program{}.Main(os.Args[1:])) }
