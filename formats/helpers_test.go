package formats

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/mis-solve/mis-solve/internal/must"
)

func readText(content string, o Options) (*Instance, error) {
	o.Stdin = strings.NewReader(content)
	return Read("-", o)
}

// listing is the problem and every element's names, on one line.
func listing(in *Instance) string {
	elements := make([]string, in.Len())
	for e := range elements {
		elements[e] = strings.Join(in.Labels(e), "~")
	}
	return in.Problem + ": " + strings.Join(elements, " ")
}

func written(in *Instance, format string) string {
	var out bytes.Buffer
	if err := in.Write(&out, format); err != nil {
		panic(err)
	}
	return out.String()
}

func inFolder(t *testing.T, files map[string]string) {
	t.Chdir(t.TempDir())
	for name, content := range files {
		if err := os.WriteFile(name, []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
}

func sampleFile(name string) string {
	return string(must.Get(os.ReadFile(filepath.Join("..", "testdata", name))))
}

func wantError(t *testing.T, what string, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("%s: got %v, want %q", what, err, want)
	}
}

const patternBanner = "%%MatrixMarket matrix coordinate pattern general\n"
const realBanner = "%%MatrixMarket matrix coordinate real general\n"
