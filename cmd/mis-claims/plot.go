package main

import (
	"image/color"
	"os"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/mis-solve/mis-solve/internal/must"
	"github.com/mis-solve/mis-solve/solver"
)

func glyph(shape draw.GlyphDrawer, ink color.Color, radius vg.Length, points ...plotter.XY) *plotter.Scatter {
	scatter := must.Get(plotter.NewScatter(plotter.XYs(points)))
	scatter.GlyphStyle = draw.GlyphStyle{Shape: shape, Color: ink, Radius: radius}
	return scatter
}

// runs are the kinds of point, with their shapes and sizes.
var runs = []struct {
	name   string
	shape  draw.GlyphDrawer
	radius vg.Length
	points func(on subject) []plotter.XY
}{
	{"greedy", draw.SquareGlyph{}, 4.5, onlinePoint(solver.GreedyBranch)},
	{"online, marking branch", draw.PyramidGlyph{}, 5, onlinePoint(solver.MarkingBranch)},
	{"offline, after each marking round", draw.CircleGlyph{}, 2.8, roundPoints},
	{"offline, default flags", draw.CrossGlyph{}, 5, func(on subject) []plotter.XY {
		r := on.solve(solver.Options{Seed: 1})
		return []plotter.XY{on.point(r.OracleCalls, len(r.Elements))}
	}},
}

func (s subject) point(calls int64, size int) plotter.XY {
	return plotter.XY{X: float64(calls) / float64(s.matroids[0].Len()), Y: float64(size) / float64(s.optimum)}
}

func onlinePoint(branch solver.Branch) func(subject) []plotter.XY {
	return func(on subject) []plotter.XY {
		ratio, calls := on.online(branch, 1, 1)
		return []plotter.XY{{X: calls, Y: ratio}}
	}
}

func roundPoints(on subject) (points []plotter.XY) {
	on.solve(solver.Options{Shuffled: true, Rounds: 7, Seed: 1, Progress: func(p solver.Progress) {
		if p.Step == "round" {
			points = append(points, on.point(p.OracleCalls, p.Size))
		}
	}})
	return points
}

func drawPlot(path string, s scale) error {
	plot.DefaultFont = font.Font{Typeface: "Liberation", Variant: "Sans"}
	p := plot.New()
	p.X.Label.Text, p.Y.Label.Text = "oracle calls per element", "size / optimum"
	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = color.Gray{Y: 225}, color.Gray{Y: 225}
	p.Add(grid)
	inks := []color.Color{color.RGBA{0, 114, 178, 255}, color.RGBA{213, 94, 0, 255}, color.RGBA{0, 158, 115, 255}}
	for i, on := range []subject{generate("thickz", s.dense/2), generate("uniform", 10*s.sparse), generate("rainbow", 10*s.sparse)} {
		var path plotter.XYs // from greedy through the rounds
		for kind, run := range runs {
			points := run.points(on)
			p.Add(glyph(run.shape, inks[i], run.radius, points...))
			if kind%2 == 0 {
				path = append(path, points...)
			}
		}
		line := must.Get(plotter.NewLine(path))
		line.Color = inks[i]
		p.Add(line)
		p.Legend.Add(on.name, line)
	}
	for _, run := range runs {
		p.Legend.Add(run.name, glyph(run.shape, color.Black, run.radius))
	}
	p.X.Min, p.X.Max, p.Y.Min, p.Y.Max = 0, p.X.Max+2.5, 0, 1.05
	var ticks plot.ConstantTicks
	for i, label := range []string{"0", "0.25", "0.5", "0.75", "1"} {
		ticks = append(ticks, plot.Tick{Value: float64(i) / 4, Label: label})
	}
	p.Y.Tick.Marker = ticks
	p.Legend.Left, p.Legend.Padding, p.Legend.XOffs, p.Legend.YOffs = true, 3, 7.5*vg.Centimeter, 8
	var svg strings.Builder
	must.Get(must.Get(p.WriterTo(18*vg.Centimeter, 10*vg.Centimeter, "svg")).WriteTo(&svg))
	// Few viewers have the font that the text was laid out in; these have the same widths.
	return os.WriteFile(path, []byte(strings.ReplaceAll(svg.String(), "Liberation Sans", "Liberation Sans, Arial, Helvetica, sans-serif")), 0o666)
}
