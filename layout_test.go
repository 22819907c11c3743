package missolve_test

import (
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/mis-solve/mis-solve/internal/must"
)

const module = "github.com/mis-solve/mis-solve/"

// The layers that have rules of their own.
const (
	formatLayer = "formats/internal"
	engineLayer = "solver/internal"
	auditor     = "solver/internal/audit"
)

// layers lists folders from the bottom up. A package belongs to the longest that it lies in.
var layers = []string{
	"internal", "streams", "internal/passes", "oracles", "internal/grid", "internal/testkit",
	"formats/internal/input", "formats/internal/scan", "formats/internal/render", "formats/internal/model", "formats/internal/cell", "formats/internal/feed",
	formatLayer, "formats/internal/list", "formats/internal/spec", "formats/internal/streamed", "formats",
	auditor, "solver/internal/request", "solver/internal/answer", engineLayer, "solver/internal/shape",
	"solver/internal/size", "solver/internal/weightedmatching", "solver/internal/weighted", "solver/internal/form", "solver/internal/stream", "solver",
	"cmd/internal", "cmd", "beam",
}

func layerOf(pkg string) (layer int) {
	for i, folder := range layers {
		if strings.HasPrefix(pkg+"/", folder+"/") && (layer == 0 || len(folder) > len(layers[layer])) {
			layer = i
		}
	}
	return layer
}

// eachImport visits the project's imports of its own packages, tests aside. It opens the files itself, so that
// go test knows of them and does not answer from its cache once one has changed.
func eachImport(visit func(file, from, to string)) {
	must.Do(filepath.WalkDir(".", func(file string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && (entry.Name() == ".git" || entry.Name() == "testdata"):
			return fs.SkipDir
		case !strings.HasSuffix(file, ".go") || strings.HasSuffix(file, "_test.go"):
			return nil
		}
		for _, spec := range must.Get(parser.ParseFile(token.NewFileSet(), file, nil, parser.ImportsOnly)).Imports {
			if to, ours := strings.CutPrefix(must.Get(strconv.Unquote(spec.Path.Value)), module); ours {
				visit(file, path.Dir(filepath.ToSlash(file)), to)
			}
		}
		return nil
	}))
}

// The auditor is the lowest layer of solver, so this also holds it to sharing nothing with the engines.
func TestImportsGoOneWay(t *testing.T) {
	imports := 0
	eachImport(func(file, from, to string) {
		imports++
		upwards := layerOf(to) > layerOf(from)
		solverToFormats := strings.HasPrefix(from, "solver") && strings.HasPrefix(to, "formats")
		formatToFormat := layerOf(to) == layerOf(from) && layerOf(to) == slices.Index(layers, formatLayer)
		engineToAuditor := to == auditor && layerOf(from) < slices.Index(layers, "solver/internal/form")
		if upwards || solverToFormats || formatToFormat || engineToAuditor {
			t.Errorf("%s imports %s", file, to)
		}
	})
	if imports == 0 {
		t.Error("no import was found")
	}
}

// A folder that the source distribution lacks would fail only on a user's machine.
func TestTheSourceDistributionHasEveryImportedFolder(t *testing.T) {
	settings := string(must.Get(os.ReadFile("pyproject.toml")))
	eachImport(func(file, _, to string) {
		if folder, _, _ := strings.Cut(to, "/"); folder != "beam" && folder != "packaging" && !strings.Contains(settings, strconv.Quote(folder)) {
			t.Errorf("%s imports from %s, which only-include in pyproject.toml lacks", file, folder)
		}
	})
}
