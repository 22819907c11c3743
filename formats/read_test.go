package formats

import (
	"fmt"
	"runtime"
	"strconv"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/mis-solve/mis-solve/internal/must"
)

var dialects = []struct {
	name, content string
	options       Options
	want, note    string
}{
	{"dimacs", "c x\np edge 3 3\ne 1 2\ne 2 2\ne 2 1\n", Options{}, "matching: 1~2 2~2 2~1", ""},
	{"dimacs, no edges", "p edge 0 0\n", Options{}, "matching: ", ""},
	{"p edges, padded", "P  Edges 3\t2 \nE   1  2 \nf 1 2 3\ne\t2\t3\nn 1 5", Options{}, "matching: 1~2 2~3", ""},
	{"p sp", "p sp 3 2\na 1 2 0.5\na 3 1 7\n", Options{}, "matching: 1~2 3~1", "weights were ignored"},
	{"p min", "p min 3 1\nn 1 4\na 1 2 0 4 -1\n", Options{}, "matching: 1~2", "weights were ignored"},
	{"p asn", "p asn 4 2\nn 1\nn 3\na 1 2 5\na 4 3 5\n", Options{}, "bipartite: 1~2 3~4", ""},
	{"p max", "p max 4 4\nn 1 s\nn 4 t\na 1 2 1\na 2 4 9\na 1 3 1\na 3 4 2\n", Options{}, "routing: 2~4 3~4", ""},
	{"pace", "p tw 3 2\n1 2\nc x\n2 3\n", Options{}, "matching: 1~2 2~3", ""},
	{"pace ocr", "p ocr 2 2 2 1\n3\n1\n4\n2\n1 3\n2 4", Options{}, "bipartite: 1~3 2~4", ""},
	{"both directions counted", "p edge 3 4\ne 1 2\ne 2 3\n", Options{}, "matching: 1~2 2~3", "both directions"},
	{"count overridden", "p edge 3 9\ne 1 2\n", Options{IgnoreCount: true}, "matching: 1~2", "promises 9"},
	{"from zero", "p edge 3 2\ne 0 1\ne 1 2\n", Options{}, "matching: 0~1 1~2", "counting from 0"},
	{"title", "My graph\np edge 2 1\ne 1 2\n", Options{}, "matching: 1~2", "title"},
	{"huge ids", "p edge 99999999999 2\ne 1 99999999999\ne 2000000000 123456789\n", Options{}, "matching: 1~99999999999 2000000000~123456789", ""},
	{"rainbow", "p edge 3 2\ne 1 2 red\ne 2 3 7\n", Options{Problem: Rainbow}, "rainbow: 1~2~red 2~3~7", ""},
	{"branching", "p sp 2 1\na 2 1 3\n", Options{Problem: Branching}, "branching: 2~1", ""},
	{"mtx", patternBanner + "2 3 2\n1 3\n2 1\n", Options{}, "bipartite: 1~3 2~1", ""},
	{"mtx, loose", "%matrixmarket  MATRIX Coordinate Real General \n\n% x\n 2 2 2\n\n 1 1 1.0D+00\n2 1 ,5\n", Options{}, "bipartite: 1~1 2~1", ""},
	{"mtx, symmetric", "%%MatrixMarket matrix coordinate complex hermitian\n2 2 2\n2 1 1 1\n2 2 1 0\n", Options{}, "bipartite: 2~1 2~2 1~2", ""},
	{"mtx as a graph", "%%MatrixMarket matrix coordinate pattern symmetric\n2 2 1\n2 1\n", Options{Problem: Matching}, "matching: 2~1", ""},
	{"mtx, zeros kept", realBanner + "2 2 2\n1 1 0.0\n2 2 1e-999\n", Options{}, "bipartite: 1~1 2~2", "1 stored zeros"},
	{"mtx, zeros dropped", realBanner + "2 2 2\n1 1 -0e5\n2 2 3\n", Options{DropZeros: true}, "bipartite: 3~1 2~2", ""},
	{"mtx array", "%%MatrixMarket matrix array integer general\n2 2\n1\n0\n3\n4\n", Options{}, "bipartite: 1~1 3~1 1~2 2~2", ""},
	{"mtx skew array", "%%MatrixMarket matrix array real skew-symmetric\n3 3\n1\n0\n3\n", Options{}, "bipartite: 2~1 4~1 3~2 1~2 2~3", ""},
	{"size in a comment", patternBanner + "% 3 3 2\n2 1\n3 1\n", Options{}, "bipartite: 2~1 3~1", "commented out"},
	{"size in a comment, values", realBanner + "% 3 3 2\n2 1 1\n3 1 1\n", Options{}, "bipartite: 2~1 3~1", "commented out"},
	{"metis", "% x\n4 2\n2 3\n1\n1\n\n", Options{}, "matching: 1~2 1~3", ""},
	{"metis, weights", "3 2 011 2\n7 7 2 5\n7 7 1 5 3 6\n7 7 2 6\n", Options{}, "matching: 1~2 2~3", "weights were ignored"},
	{"snap", "# Nodes: 3 Edges: 2\n0\t7\n7\t4000000000\n", Options{}, "matching: 0~7 7~4000000000", ""},
	{"konect", "% bip unweighted\n% 2 1 2\n1 1\n1 2\n", Options{}, "bipartite: 1~1 1~2", ""},
	{"konect as one graph", "% bip unweighted\n1 1\n", Options{Problem: Matching}, "matching: 1~right:1", ""},
	{"networkx", "a b {}\nb c {'weight': 2}\n", Options{}, "matching: a~b b~c", ""},
	{"leading zeros are text", "007 7\n7 8\n", Options{}, "matching: 007~7 7~8", ""},
	{"a word among numbers", "1 2\n2 3\nn/a 4\n", Options{}, "matching: 1~2 2~3 n/a~4", "line 3 is not"},
	{"accents", "caf\u00e9 a\ncafe\u0301 b\n", Options{}, "matching: café~a café~b", ""},
	{"numpy floats", "1.000000e+00 2.000000e+00\n2.0 3\n", Options{}, "matching: 1~2 2~3", ""},
	{"counts skipped", "3 2\n1 2\n2 3\n", Options{Header: "yes"}, "matching: 1~2 2~3", ""},
	{"csv", "id,Target,Source_ID\n1,a,\"b, \"\"c\"\"\"\n2,\"x\ny\",a\n", Options{}, "matching: b, \"c\"~a a~x\ny", ""},
	{"csv, semicolons", "Export of 2026;;\nfrom;to;weight\na;b;0,5\n;;\nb;c;1,5\n", Options{}, "matching: a~b b~c", "title"},
	{"csv, by name", "x,y,z\na,b,c\n", Options{Columns: []string{"Z", "1", "y"}, Problem: Rainbow}, "rainbow: c~a~b", ""},
	{"csv, hashtags", "# note\n#go,#rust\n#rust,#c\n", Options{}, "matching: #go~#rust #rust~#c", ""},
	{"csv, unknown header", "knight,quest\nann,cook\n", Options{}, "matching: knight~quest ann~cook", "--header yes"},
	{"csv, usual header", "worker,job\nann,cook\n", Options{}, "matching: ann~cook", ""},
	{"csv, header over numbers", "a,b\n1,2\n", Options{}, "matching: 1~2", ""},
	{"tsv", "New York\tSan José\nSan José\tLima\n", Options{}, "matching: New York~San José San José~Lima", ""},
	{"legacy code page", "Jos\xe9 Zo\xeb\nZo\xeb Ann\n", Options{}, "matching: José~Zoë Zoë~Ann", "--encoding"},
	{"named code page", "\xa3\xf3d\x9f b\n", Options{Encoding: "windows-1250"}, "matching: Łódź~b", ""},
	{"long line", "c " + strings.Repeat("x", 3<<20) + "\np edge 2 1\nc " + strings.Repeat("y", 3<<20) + "\ne 1 2\n", Options{}, "matching: 1~2", ""},
	{"mi", "# x\nMIS-SOLVE 1\ngraph\nweights\nelements\na \"b c\" 2.5 # y\n", Options{}, "matching: a~b c", "weights were ignored"},
	{"mi as another problem", "mis-solve 1\ngraph\nelements\na b\nb a\n", Options{Problem: Bipartite}, "bipartite: a~b b~a", ""},
}

func TestDialects(t *testing.T) {
	for _, c := range dialects {
		saved := map[string]string{"as is": c.content}
		if !strings.Contains(c.name, "code page") && c.name != "long line" {
			saved["CRLF"], saved["CR"] = strings.ReplaceAll(c.content, "\n", "\r\n"), strings.ReplaceAll(c.content, "\n", "\r")
			saved["byte-order mark"] = "\ufeff" + c.content
			saved["UTF-16"] = must.Get(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(c.content))
			saved["UTF-16 unmarked"] = must.Get(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewEncoder().String(c.content))
		}
		for how, content := range saved {
			in, err := readText(content, c.options)
			if err != nil {
				t.Errorf("%s, %s: %v", c.name, how, err)
			} else if listing(in) != c.want || !strings.Contains(strings.Join(in.Notes, "\n"), c.note) {
				t.Errorf("%s, %s: got %q with %q, want %q with %q", c.name, how, listing(in), in.Notes, c.want, c.note)
			}
		}
	}
}

func TestBinaryDimacs(t *testing.T) {
	const file = "15\nc x\np edge 9 3\n\x00\x80\x00\x00\x00\x00\x00\x0a\x00\x00"
	if in := must.Get(readText(file, Options{})); listing(in) != "matching: 2~1 8~5 8~7" {
		t.Error(listing(in))
	}
	_, err := readText(file[:len(file)-1], Options{})
	wantError(t, "cut", err, "the file is cut")
}

var badInputs = map[string]string{
	"":                                                 ":1: the file is empty",
	"p edge 3 5\ne 1 2\n":                              ":2: the file ends after 1 of the 5 edges",
	"p edge 3 2\ne 1 2\ne 1":                           ":3: an edge needs two vertices",
	"p edge 3 1\n\ne 1 4\n":                            ":3: vertex 4 is out of range",
	"p edge 3 1\ne 1 -2\n":                             ":2: vertex -2 is out of range",
	"p edge 3 1\ne 1 4294967298\n":                     ":2: vertex 4294967298 is out of range",
	"p edge 3 1\ne 1 2x\n":                             `:2: "2x" is not a vertex number`,
	"p edge 3 2\ne 0 1\ne 1 3\n":                       ":2: index 0 is out of range",
	"p edge 3 1000000000000000000\n":                   ":1: the header promises 1000000000000000000 edges",
	"p edge 3 2000000000\ne 1 2\n":                     ":2: the file ends after 1 of",
	"p edge 2 1\ne 1 2\np edge 2 1\n":                  `:3: a second "p" line`,
	"c cut in the\nc comm":                             `there is no "p" line`,
	"%%Matrix":                                         "only comments",
	"this is not a graph at all\n":                     ":1: cannot tell which of these 7 words",
	"Oslo Rome\nRome Lima\nNew York Oslo\nLima Oslo\n": ":3: cannot tell which",
	"e 1 2\ne 2 3\n":                                   `:1: an edge comes before the "p" line`,
	"p asn 3 1\nn 1\na 2 3 1\n":                        ":3: vertices 2 and 3 are on the same side",
	"p max 2 1\nn 1 s\nn 2 t\na 1 2 -1\n":              ":4: the capacity -1 is negative",
	"p max 2 1\na 1 2 1\n":                             "needs one source",
	"c x\np cnf 2 1\n1 -2 0\n":                         ":2: this is a DIMACS CNF",
	"Title\n 4 1 1 2\nRUA  5  5  13  0\n(6I3)\n":       ":3: this is a Harwell-Boeing",
	"<?xml version=\"1.0\"?>\n<graphml>\n":             ":1: this is XML",
	"\x7fELF\x02\x01\x00\x00\n":                        ":1: this is binary data",
	patternBanner + "2 2 1\n1 3\n":                     ":3: column 3 is out of range",
	patternBanner + "2 2 1\n1 1\n2 2\n":                "promises only 1",
	patternBanner + "2 2\n":                            ":2: expected the size line",
	realBanner + "3 3 1\n1 1\n":                        ":3: an entry of a real matrix has 1 values, not 0",
	realBanner + "3 3 1\n1 1 x\n":                      `:3: "x" is not a number`,
	"5 6\n2 3 4 5\n1 3\n1 2\n":                         "the file ends after 5 of the 6 edges",
	"3 3\n2 3\n1 3\n1 2\n":                             "--format metis or --format edgelist",
	"4 3\n1 2\n2 3\n3 4\n":                             ":1: this line may be an edge",
	"1 2\n2 3\n4\n":                                    `:3: "4" is not an edge`,
	"# Nodes: 9 Edges: 9\n1 2\n":                       "probably cut",
	"a,b,c,d\ne,f,g,h\n":                               `--columns A,B among 1 "a", 2 "b", 3 "c", 4 "d"`,
	"from,to\na,b\n,c\n":                               ":3: column 1, an end of the edge, is empty",
	"from,to\na,b\n\"c,d\ne,f\n":                       ":3: a quoted field is never closed",
	"from,to\na,b\na,b\nc,d,e\n":                       ":4: the row has 3 fields",
	"mis-solve 2\nnew things\n":                        ":1: the file has format version 2",
	"mis-solve 1\nmatroid odd\n":                       `:2: "odd" is not a kind`,
	"mis-solve 1\ngraph\nelements\na b c\n":            ":4: an element needs 2 fields",
	"mis-solve 1\nmatroid gammoid\nsource s\narc s a\nelements\na\n7\n": `:7: the terminal "7" is not in the network`,
}

func TestBadInputNamesLineAndCause(t *testing.T) {
	for content, want := range badInputs {
		_, err := readText(content, Options{})
		wantError(t, strconv.Quote(content), err, want)
	}
}

func TestMemoryFollowsTheData(t *testing.T) {
	for _, content := range []string{
		"p edge 2000000000 2000000000\ne 1 2000000000\n", "1 2000000000\n", patternBanner + "2000000000 2000000000 1\n7 1999999999\n",
		"\x81\xa6format\xc6\x7f\xff\xff\xff", "\x81\xa5graph\xdd\x7f\xff\xff\xff", "2000000000 1 1\n\n\n\n",
	} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, _ = readText(content, Options{})
		runtime.ReadMemStats(&after)
		if after.TotalAlloc-before.TotalAlloc > 16<<20 {
			t.Errorf("%q took %d bytes", content, after.TotalAlloc-before.TotalAlloc)
		}
	}
}

func TestManyBlocksKeepOrderAndLineNumbers(t *testing.T) {
	const edges = 200_000
	var dimacs, table strings.Builder
	fmt.Fprintf(&dimacs, "p edge %d %d\r\n", edges+1, edges)
	table.WriteString("from,to\n")
	for e := range edges {
		fmt.Fprintf(&dimacs, "e %d %d\r\n", e+1, e+2)
		fmt.Fprintf(&table, "v%d,\"w\n%d\"\n", e, e)
	}
	numbered, named := must.Get(readText(dimacs.String(), Options{})), must.Get(readText(table.String(), Options{}))
	for e := 0; e < edges; e += 997 {
		if numbered.Labels(e)[0] != strconv.Itoa(e+1) || named.Labels(e)[1] != fmt.Sprintf("w\n%d", e) {
			t.Fatalf("element %d is %q and %q", e, numbered.Labels(e), named.Labels(e))
		}
	}
	_, err := readText(dimacs.String()+"oops\n", Options{})
	wantError(t, "dimacs", err, fmt.Sprintf(":%d: ", edges+2))
	_, err = readText(table.String()+"x,\n", Options{})
	wantError(t, "table", err, fmt.Sprintf(":%d: ", 2*edges+2))
}
