// Package gen makes seeded test instances. Most have an optimum that is known by construction.
package gen

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/mis-solve/mis-solve/formats"
	"github.com/mis-solve/mis-solve/internal/ids"
	"github.com/mis-solve/mis-solve/internal/mem"
	"github.com/mis-solve/mis-solve/internal/random"
)

// Family is a kind of instance with one size parameter, N.
type Family struct {
	Name, Description string
	// cells is about how many numbers the instance takes to write down.
	cells func(n float64) float64
	build func(b *builder, n int)
}

// Unknown is the optimum of an instance in which nothing is planted.
const Unknown = -1

// Instance is a generated instance, before it takes a format.
type Instance struct {
	Optimum int // or Unknown
	problem string
	parts   []part
	order   []uint32 // of the elements, so that the planted ones do not stand together
}

// part is the lines of a .mi header, and a way to write an element's fields.
type part struct {
	header  string
	columns [][]uint32
	field   func(text []byte, e uint32) []byte // if not nil, in place of columns
}

type builder struct {
	Instance
	random.Source
	elements int
	asGraph  bool
}

// weighted gives each element of a family a weight from 1 to a million. Its optimum is still that of the size.
func weighted(build func(*builder, int)) func(*builder, int) {
	return func(b *builder, n int) {
		build(b, n)
		b.addPart([][]uint32{b.column(func(int) int { return b.Below(1e6) })}, "weights")
	}
}

// aliases let each kind of matroid name a family.
var aliases = map[string]string{"graphic": "twotrees", "linear": "rational", "gammoid": "depot", "thick-z": "thickz"}

// Find returns the family of a name.
func Find(name string) (Family, bool) {
	name = cmp.Or(aliases[name], name)
	if i := slices.IndexFunc(Families, func(f Family) bool { return f.Name == name }); i >= 0 {
		return Families[i], true
	}
	return Family{}, false
}

// Names lists the families.
func Names() (names []string) {
	for _, f := range Families {
		names = append(names, f.Name)
	}
	return names
}

// Make builds the instance. asGraph turns a bipartite one into a plain graph.
func (f Family) Make(n int, seed uint64, asGraph bool) (*Instance, error) {
	if n < 1 || f.cells(float64(n)) > 2*ids.Limit || n > ids.Limit/16 {
		return nil, fmt.Errorf("the size must be at least 1, and give at most %d elements", ids.Limit)
	}
	const bytesPerCell = 12 // the generator's copy with its order, and the instance's
	if err := mem.Check(fmt.Sprint(f.Name, " ", n), bytesPerCell*f.cells(float64(n))); err != nil {
		return nil, err
	}
	b := &builder{Source: random.Source(seed).Fork(0), asGraph: asGraph}
	b.problem = formats.Intersection
	f.build(b, n)
	b.order = mem.Identity(b.elements)
	if b.Optimum != Unknown {
		b.order = b.permutation(b.elements)
	}
	return &b.Instance, nil
}

// Read passes the instance through the reader of the native text format, so that it is just
// what a file of it would give.
func (in *Instance) Read() (*formats.Instance, error) {
	text, writer := io.Pipe()
	go func() { writer.CloseWithError(in.write(writer)) }()
	defer func() { _ = text.Close() }()
	return formats.Read("-", formats.Options{Stdin: text, Format: "mi", KeepWeights: true})
}

func (in *Instance) write(w io.Writer) error {
	out := bufio.NewWriterSize(w, 256<<10) // Flush reports any error
	_, _ = fmt.Fprintf(out, "mis-solve 1\nproblem %s\n", in.problem)
	for _, p := range in.parts {
		_, _ = out.WriteString(p.header)
	}
	_, _ = fmt.Fprintf(out, "elements %d\n", len(in.order))
	var cells []uint32
	var text []byte
	for block := range slices.Chunk(in.order, 256) {
		cells, text = cells[:0], text[:0]
		for _, p := range in.parts { // fetched apart from printing, so that the cache misses overlap
			for _, column := range p.columns {
				for _, e := range block {
					cells = append(cells, column[e])
				}
			}
		}
		for i, e := range block {
			at := i
			for _, p := range in.parts {
				for range p.columns {
					text, at = append(strconv.AppendUint(text, uint64(cells[at])+1, 10), ' '), at+len(block)
				}
				if p.field != nil {
					text = append(p.field(text, e), ' ')
				}
			}
			text[len(text)-1] = '\n'
		}
		_, _ = out.Write(text)
	}
	return out.Flush()
}

func (b *builder) permutation(n int) []uint32 { return b.Fork(b.Next()).Permutation(n) }

// skewed is below n, with a heavy head like the degrees of a web graph.
func (b *builder) skewed(n int) int {
	x := b.Float()
	return int(float64(n) * x * x * x)
}

// column makes a cell for each element.
func (b *builder) column(cell func(e int) int) []uint32 {
	cells := mem.Make[uint32](b.elements)
	for e := range cells {
		cells[e] = uint32(cell(e))
	}
	return cells
}

// relabel renames the numbers below n at random, alike in all the columns.
func (b *builder) relabel(n int, columns ...[]uint32) [][]uint32 {
	label := b.permutation(n)
	for _, column := range columns {
		for e, cell := range column {
			column[e] = label[cell]
		}
	}
	return columns
}

func (b *builder) addPart(columns [][]uint32, header string, args ...any) {
	b.parts = append(b.parts, part{header: fmt.Sprintf(strings.TrimSuffix(header, "\n")+"\n", args...), columns: columns})
}
