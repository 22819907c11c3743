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
	if m := model.FieldOf[*model.Matrix](in.Parts[0]); m != nil && len(in.Parts) == 1 {
		return writeMatrix(m.Expand(), w)
	}
	columns, numberings, err := in.NumberEdges("Matrix Market", false)
	if err != nil {
		return err
	}
	out := bufio.NewWriter(w) // Flush reports any error
	_, _ = fmt.Fprintf(out, banner, []string{"pattern", "integer"}[len(columns)-2])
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
	return feed.WriteEdges(w, "", "\n", columns, numberings)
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
