// Package hooks lets the command reach parts of package formats that are not public API.
package hooks

import (
	"context"
	"io"

	"github.com/mis-solve/mis-solve/internal/stream"
)

// Stream is an instance that is read once for each pass.
type Stream interface {
	Describe() (problem string, elements int, notes []string)
	Source() stream.Source
	// Keep takes the rows of a solution. Labels and WriteSolution then name its i-th element.
	Keep(cells []uint32)
	HasTextLabels() bool
	Labels(i int) []string
	WriteSolution(w io.Writer, comments []string, elements []int, bound int) error
	Close()
}

// OpenStream opens a file, or specs if there are any, with a formats.Options. Package formats sets it.
var OpenStream func(ctx context.Context, path string, specs []string, options any) (Stream, error)
