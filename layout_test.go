package missolve_test

import (
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/mis-solve/mis-solve/internal/must"
)

const module = "github.com/mis-solve/mis-solve/"

// layers lists folders from the bottom up. A package belongs to the longest that it lies in.
var layers = []string{
	"internal", "oracles", "internal/testkit",
	"formats/internal/input", "formats/internal/scan", "formats/internal/render", "formats/internal/model", "formats/internal/feed",
	"formats/internal", "formats/internal/spec", "formats/internal/streamed", "formats",
	"solver/internal", "solver", "cmd/internal", "cmd",
}

func layerOf(path string) (layer int) {
	for i, folder := range layers {
		if strings.HasPrefix(path+"/", folder+"/") && (layer == 0 || len(folder) > len(layers[layer])) {
			layer = i
		}
	}
	return layer
}

func TestImportsGoOneWay(t *testing.T) {
	listing := must.Get(exec.Command("go", "list", "-f", `{{.ImportPath}} {{join .Imports " "}}`, "./...").Output())
	for line := range strings.Lines(string(listing)) {
		paths := strings.Fields(line)
		from := strings.TrimPrefix(paths[0], module)
		for _, path := range paths[1:] {
			to, ours := strings.CutPrefix(path, module)
			upwards := layerOf(to) > layerOf(from)
			solverToFormats := strings.HasPrefix(from, "solver") && strings.HasPrefix(to, "formats")
			formatToFormat := layerOf(to) == layerOf(from) && layerOf(to) == slices.Index(layers, "formats/internal")
			if ours && (upwards || solverToFormats || formatToFormat) {
				t.Errorf("%s imports %s", from, to)
			}
		}
	}
}
