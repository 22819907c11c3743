package mtx

import (
	"bufio"
	"fmt"
	"io"

	"github.com/mis-solve/mis-solve/formats/internal/feed"
	"github.com/mis-solve/mis-solve/formats/internal/model"
	"github.com/mis-solve/mis-solve/formats/internal/render"
)

const banner = "%%%%MatrixMarket matrix coordinate %s general\n"

func write(w io.Writer, in *model.Instance) error {
	m := model.FieldOf[*model.Matrix](in.Parts[0])
	weights, err := in.WeightsIfTheyFit(m == nil && in.Problem != model.Rainbow, "Matrix Market")
	if err != nil {
		return err
	}
	if m != nil && len(in.Parts) == 1 {
		return writeMatrix(m.Expand(), w)
	}
	columns, numberings, err := in.NumberEdges("Matrix Market", false)
	if err != nil {
		return err
	}
	out := bufio.NewWriter(w) // Flush reports any error
	field := "pattern"
	if weights != nil && weights.Decimal != nil {
		field = "real"
	} else if weights != nil || len(columns) > 2 {
		field = "integer"
	}
	_, _ = fmt.Fprintf(out, banner, field)
	if in.Problem != model.Bipartite && in.Problem != model.Intersection {
		_, _ = fmt.Fprintf(out, "%% %s %s\n", feed.ProblemKeyword, in.Problem)
	}
	for side, n := range numberings {
		feed.WriteAliases(n, out, "%", side+1)
	}
	_, _ = fmt.Fprintf(out, "%d %d %d\n", numberings[0].Top, numberings[1].Top, in.Len())
	if err := out.Flush(); err != nil {
		return err
	}
	return feed.WriteEdges(w, "", "\n", columns, numberings, weights)
}

func writeMatrix(m *model.Matrix, w io.Writer) error {
	field := "integer"
	if m.Value == nil {
		field = "pattern"
	} else if m.Fractions || m.Field == model.FieldReal {
		field = "real"
	}
	for _, exact := range m.Exact {
		if !exact.IsInt() {
			return model.DoesNotFit("Matrix Market, which has no fractions")
		}
	}
	if _, err := fmt.Fprintf(w, banner+"%d %d %d\n", field, m.Rows, m.Cols, len(m.Row)); err != nil {
		return err
	}
	return render.Lines(w, len(m.Row), func(text []byte, i int) []byte {
		text = render.Number(append(render.Number(text, m.Row[i]+1), ' '), m.Col[i]+1)
		if m.Value != nil {
			text = m.AppendValue(append(text, ' '), i)
		}
		return append(text, '\n')
	})
}
