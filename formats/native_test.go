package formats

import (
	"bytes"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/vmihailenco/msgpack/v5"
	"pgregory.net/rapid"
)

func TestGoldenFilesOpenWhole(t *testing.T) {
	for name, want := range map[string]string{
		"v1":       "intersection: dark red~eu/fr~1~2~a blue~eu/fr~2~3~b two\nlines~eu/de~3~1~d dark red~asia~7~7~c",
		"v1-graph": "matching: Oslo~Rome Rome~New York Oslo~New York New York~Lima Lima~Quito",
	} {
		text := sampleFile("golden/" + name + ".mi")
		for _, content := range []string{text, sampleFile("golden/" + name + ".msgpack")} {
			if in := must(readText(content, Options{})); listing(in) != want || written(in, formatText) != text {
				t.Errorf("%s reads as\n%s", name, written(in, formatText))
			}
		}
	}
}

func TestCutOrDamagedFilesAreRefused(t *testing.T) {
	for _, name := range []string{"v1.msgpack", "v1-graph.msgpack", "v1.mi", "v1-graph.mi"} {
		content := sampleFile("golden/" + name)
		for at := range len(content) - 1 {
			if _, err := readText(content[:at], Options{}); err == nil {
				t.Errorf("%s was read when cut to %d bytes", name, at)
			}
			for bit := 0; bit < 8 && strings.HasSuffix(name, "msgpack"); bit++ {
				damaged := []byte(content)
				damaged[at] ^= 1 << bit
				if _, err := readText(string(damaged), Options{}); err == nil {
					t.Errorf("%s was read with bit %d of byte %d flipped", name, bit, at)
				}
			}
		}
	}
}

// sameInstance compares what the solver sees, which is what makes solutions equal.
func sameInstance(a, b *Instance) bool {
	return listing(a) == listing(b) && slices.EqualFunc(a.parts, b.parts, func(p, q *part) bool {
		return slices.EqualFunc(p.allColumns(), q.allColumns(), func(c, d *column) bool { return slices.Equal(c.ids, d.ids) })
	})
}

func TestConvertingKeepsNumbersAndLabels(t *testing.T) {
	labels := []*rapid.Generator[string]{
		rapid.StringMatching(`[1-9]`), rapid.StringMatching(`[0-9]`), rapid.StringMatching(`[1-9][0-9]{0,8}`),
		rapid.OneOf(rapid.StringMatching(`[0-9]{1,11}`), rapid.StringMatching("[a#\"\\\\ \n\r\u00a0é,%]{0,3}")),
	}
	rapid.Check(t, func(t *rapid.T) {
		problem := rapid.SampledFrom([]string{Matching, Bipartite, Branching, Rainbow}).Draw(t, "problem")
		label, text := rapid.SampledFrom(labels).Draw(t, "labels"), []byte("mis-solve 1\nproblem "+problem+"\n")
		width := 0
		for _, kind := range problemShapes[problem] {
			text, width = fmt.Appendf(text, "matroid %s\n", kind), width+len(elementKeys[kind])
		}
		text = append(text, "elements\n"...)
		for range rapid.IntRange(0, 8).Draw(t, "elements") {
			for range width {
				text = append(appendField(text, label.Draw(t, "label")), ' ')
			}
			text = append(text, '\n')
		}
		in := must(readText(string(text), Options{}))
		for _, format := range []string{formatText, formatMsgpack, formatDimacs, formatMtx} {
			if back, err := readText(written(in, format), Options{}); err != nil || !sameInstance(in, back) {
				t.Fatalf("%s: %v\n%s", format, err, written(in, format))
			}
		}
		var out bytes.Buffer
		all := &Solution{UpperBound: in.Len()}
		for e := range in.Len() {
			all.Elements = append(all.Elements, e)
		}
		must(0, in.WriteSolution(&out, all))
		if back := must(in.ReadSolution("-", Options{Stdin: &out})); !slices.Equal(back.Elements, all.Elements) || back.Comments != nil {
			t.Fatalf("the solution reads back as %+v", back)
		}
	})
}

func TestNetworkAndMatrixRoundTrips(t *testing.T) {
	network := must(readText("p max 9 4\nn 1 s\nn 4 t\na 1 2 3\na 2 4 9\na 3 4 0\na 1 3 1\n", Options{}))
	for _, format := range []string{formatText, formatMsgpack, formatDimacs} {
		if back := must(readText(written(network, format), Options{})); !sameInstance(network, back) {
			t.Errorf("%s:\n%s", format, written(back, formatText))
		}
	}
	wantError(t, "network as a matrix", network.Write(io.Discard, formatMtx), "does not fit Matrix Market")
	inFolder(t, specFiles)
	matrix := must(ReadSpecs([]string{"linear:big"}, Options{}))
	back := must(ReadSpecs([]string{"linear:-"}, Options{Stdin: strings.NewReader(written(matrix, formatMtx))}))
	if written(back, formatText) != written(matrix, formatText) {
		t.Error(written(back, formatText))
	}
}

func TestPlainMsgpack(t *testing.T) {
	type m = map[string]any
	pack := func(rest m) string {
		top := m{"format": "mis-solve", "version": 1}
		for key, value := range rest {
			top[key] = value
		}
		return string(must(msgpack.Marshal(top)))
	}
	graph := m{"u": []int{1, 5}, "v": []any{"x", int64(1) << 40}}
	if in := must(readText(pack(m{"graph": graph, "weights": []float64{1, 2}}), Options{})); listing(in) != "matching: 1~x 5~1099511627776" {
		t.Error(listing(in))
	}
	linear := m{"kind": "linear", "field": 5, "row": []int{0, 1, 0, 1}, "col": []int{0, 0, 1, 1}, "value": []any{1, 2.0, "3", 1}}
	if in := must(readText(pack(m{"matroids": []m{linear, {"kind": "uniform", "rank": 1}}}), Options{})); rankOf(in) != 1 || in.Len() != 2 {
		t.Error(written(in, formatText))
	}
	for want, content := range map[string]string{
		"format version 2":          pack(m{"version": 2, "new": 1}),
		`"capcity" does not belong`: pack(m{"matroids": []m{{"kind": "partition", "class": []int{1}, "capcity": 2}}}),
		"one column has 1 elements": pack(m{"graph": m{"u": []int{1, 2}, "v": []int{1}}}),
		"string or an integer":      pack(m{"graph": m{"u": []float64{1.5}, "v": []int{1}}}),
		"nest more than":            "\x81\xa5graph" + strings.Repeat("\x91", 1<<20),
		"data follows":              pack(m{"graph": graph}) + "\x00",
	} {
		_, err := readText(content, Options{})
		wantError(t, want, err, want)
	}
}

func TestEveryDialectConverts(t *testing.T) {
	for _, c := range dialects {
		in := must(readText(c.content, c.options))
		formats := []string{formatText, formatMsgpack, formatDimacs, formatMtx}
		if in.Problem == Routing || in.parts[0].capacities != nil {
			formats = formats[:2]
		}
		for _, format := range formats {
			if back, err := readText(written(in, format), Options{}); err != nil || !sameInstance(in, back) {
				t.Errorf("%s as %s: %v\n%s", c.name, format, err, written(in, format))
			}
		}
	}
}

func TestOrderOfHeaderLinesDoesNotChangeIDs(t *testing.T) {
	in := must(readText("mis-solve 1\nmatroid gammoid\narc b a\narc s b\nsource s\nelements\na\n", Options{}))
	for _, format := range []string{formatText, formatMsgpack} {
		if back := must(readText(written(in, format), Options{})); !sameInstance(in, back) {
			t.Errorf("%s changes the ids", format)
		}
	}
}
