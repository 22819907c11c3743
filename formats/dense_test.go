package formats_test

import (
	"bytes"
	"context"
	"encoding/binary"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/mis-solve/mis-solve/formats"
	"github.com/mis-solve/mis-solve/internal/grid"
	"github.com/mis-solve/mis-solve/internal/must"
	"github.com/mis-solve/mis-solve/solver"
)

// denseCosts has NaN for a forbidden pair. Row 2 and column 3 may have no entry at all.
func denseCosts(random *rand.Rand) [][]float64 {
	costs, columns := make([][]float64, 50+random.IntN(20)), 71+random.IntN(20)
	holes, divisor := random.IntN(2) == 0, []float64{1, 8}[random.IntN(2)]
	for row := range costs {
		for column := range columns {
			cost := float64(random.IntN(2000)-100) / divisor
			if holes && (row == 1 || column == 2 || random.IntN(5) == 0) {
				cost = math.NaN()
			}
			costs[row] = append(costs[row], cost)
		}
	}
	return costs
}

func denseText(costs [][]float64) []byte {
	var text []byte
	for _, row := range costs {
		for _, cost := range row {
			text = append(strconv.AppendFloat(text, cost, 'f', -1, 64), ',')
		}
		text[len(text)-1] = '\n'
	}
	return text
}

func denseArray(costs [][]float64, narrow, byColumns bool) []byte {
	rows, columns := len(costs), len(costs[0])
	kind, order := map[bool]string{true: "<f4", false: ">f8"}[narrow], map[bool]string{true: "True", false: "False"}[byColumns]
	header := fmt.Sprintf("{'descr': '%s', 'fortran_order': %s, 'shape': (%d, %d), }\n", kind, order, rows, columns)
	data := append(binary.LittleEndian.AppendUint16([]byte("\x93NUMPY\x01\x00"), uint16(len(header))), header...)
	for i := range rows * columns {
		cost := costs[i/columns][i%columns]
		if byColumns {
			cost = costs[i%rows][i/rows]
		}
		if narrow {
			data = binary.LittleEndian.AppendUint32(data, math.Float32bits(float32(cost)))
		} else {
			data = binary.BigEndian.AppendUint64(data, math.Float64bits(cost))
		}
	}
	return data
}

func TestADenseTableIsTheInstanceOfItsEdges(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "table"), 0))
		costs := denseCosts(random)
		read := func(content []byte, format string) *formats.Instance {
			return must.Get(formats.Read("-", formats.Options{Stdin: bytes.NewReader(content), Format: format, Objective: "size,cost"}))
		}
		in := read(denseText(costs), "matrix")
		if random.IntN(2) == 0 {
			in = read(denseArray(costs, random.IntN(2) == 0, random.IntN(2) == 0), "npy")
		}
		if _, isDense := grid.TableOf(must.Get(in.Matroids())); !isDense {
			t.Fatal("the table became a list of edges")
		}
		var native bytes.Buffer
		must.Do(in.Write(&native, []string{"mi", "msgpack", "mtx"}[random.IntN(3)]))
		listed := read(native.Bytes(), "")
		whole, decimal := in.Weights()
		e := 0
		for row := range costs {
			for column, cost := range costs[row] {
				if math.IsNaN(cost) {
					continue
				}
				want := []string{strconv.Itoa(row + 1), strconv.Itoa(column + 1)}
				if !slices.Equal(in.Labels(e), want) || !slices.Equal(listed.Labels(e), want) || whole != nil && float64(whole[e]) != cost || decimal != nil && decimal[e] != cost {
					t.Fatalf("element %d is %v, want %v for %v", e, in.Labels(e), want, cost)
				}
				e++
			}
		}
		checkProofCarriesOver(t, in, listed)
	})
}

// checkProofCarriesOver solves one form of an instance, and verifies the solution's file in another.
func checkProofCarriesOver(t *rapid.T, solved, other *formats.Instance) {
	p, weights, err := solver.FromInstance(solved)
	must.Do(err)
	r := must.Get(solver.Solve(context.Background(), p, solver.Options{Objective: solver.SizeThenCost, Weights: weights, Certificate: true}))
	var file strings.Builder
	must.Do(solved.WriteSolution(&file, &formats.Solution{
		Elements: r.Elements, UpperBound: r.UpperBound, Certificate: (*formats.Certificate)(r.Certificate), WeightCertificate: r.WeightCertificate,
	}))
	s := must.Get(other.ReadSolution("-", formats.Options{Stdin: strings.NewReader(file.String())}))
	p, weights, err = solver.FromInstance(other)
	must.Do(err)
	bound, _, err := (*solver.Certificate)(s.Certificate).Bound(p)
	if w := must.Get(solver.Weigh(p, solver.SizeThenCost, weights, s.Elements, s.WeightCertificate)); err != nil || bound != len(s.Elements) || !w.Tight {
		t.Fatalf("the bounds are %d and %+v, %v", bound, w, err)
	}
}
