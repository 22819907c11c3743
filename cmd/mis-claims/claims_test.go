package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/mis-solve/mis-solve/internal/must"
)

var quick = scale{trials: 8, dense: 300, sparse: 1000}

func TestClaimsAtSmallScale(t *testing.T) {
	for _, c := range quick.claims() {
		if want := strings.Contains(c.instance, "decoy"); (c.verdict() == contradicted) != want {
			t.Errorf("%s on %s: the paper has %s, measured %s", c.name, c.instance, c.paper, c.measured)
		}
	}
}

func TestPlotNamesEveryKindOfRun(t *testing.T) {
	path := filepath.Join(t.TempDir(), "plot.svg")
	must.Do(drawPlot(path, quick))
	for _, run := range runs {
		if !strings.Contains(string(must.Get(os.ReadFile(path))), run.name) {
			t.Errorf("the plot lacks %q", run.name)
		}
	}
}
