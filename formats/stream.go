package formats

import (
	"context"
	"errors"

	"github.com/mis-solve/mis-solve/formats/internal/streamed"
	"github.com/mis-solve/mis-solve/internal/passes"
	"github.com/mis-solve/mis-solve/streams"
)

// Stream is a matching, or partition and graphic matroids, that is read anew for each pass.
type Stream struct {
	Problem string
	Notes   []string
	ReadAs  string
	// Rows is the solver.Stream.
	Rows *streams.Stream

	data *streamed.Instance
}

// OpenStream opens a file or folder, or specs if there are any. It reads them once, to check them and to
// number their vertices.
func OpenStream(ctx context.Context, path string, specs []string, o Options) (*Stream, error) {
	if ctx == nil {
		return nil, errors.New("the context is nil")
	}
	data, err := streamed.Open(path, specs, o.forFeed())
	if err != nil {
		return nil, err
	}
	return o.publishStream(data, data.Survey(ctx))
}

func (o Options) publishStream(data *streamed.Instance, err error) (*Stream, error) {
	if err == nil {
		err = o.refuse(data.Notes)
	}
	if err != nil {
		data.Close()
		return nil, err
	}
	return &Stream{Problem: data.Problem, Notes: data.Notes, ReadAs: data.ReadAs, Rows: data.Rows(), data: data}, nil
}

// Instance returns what reads and writes the stream's solution files. To write one it needs the cells of
// the solution's rows, and Labels then takes a place in that solution. It has no matroids or edges.
func (s *Stream) Instance(cells []uint32) *Instance {
	s.data.Keep(cells)
	return &Instance{Problem: s.Problem, Notes: s.Notes, ReadAs: s.ReadAs, data: &s.data.Instance}
}

// Close releases the files, and removes the copy of a pipe.
func (s *Stream) Close() { s.data.Close() }

// Pieces is an input whose first pass is spread over many machines. It serves the module beam.
type Pieces struct {
	data   *streamed.Instance
	strict bool
}

// OpenPieces reads nothing yet.
func OpenPieces(path string, specs []string, o Options, files passes.Files) (*Pieces, error) {
	options := o.forFeed()
	options.Files = files
	data, err := streamed.Open(path, specs, options)
	return &Pieces{data, o.Strict}, err
}

// Count returns how many pieces can be surveyed apart.
func (p *Pieces) Count() (int, error) { return p.data.Pieces() }

// Survey reads a range of the pieces.
func (p *Pieces) Survey(ctx context.Context, from, to int) (*passes.Catalog, error) {
	defer p.data.Close()
	return p.data.SurveyPieces(ctx, from, to)
}

// Open takes the catalog of all pieces.
func (p *Pieces) Open(catalog *passes.Catalog) (*Stream, error) {
	return Options{Strict: p.strict}.publishStream(p.data, p.data.Adopt(catalog))
}
