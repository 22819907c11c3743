package main

// This file times --stream beside the same solve in memory.

import "fmt"

func (b *bench) streaming() timing {
	instances := []instance{uniform, {"thickz", 3000}}
	var files []string
	for _, i := range instances {
		files = append(files, b.file(i, dimacs))
	}
	return func() {
		header("instance", "edges", "proved", "passes", "seconds", "MB", "in memory: seconds", "MB")
		for k, file := range files {
			m, whole := b.solve(file, "--stream"), b.solve(file, "")
			row(instances[k], m.Elements, m.proved(), m.Passes, m.wall, m.megabytes(), whole.wall, whole.megabytes())
		}
		m := b.generated(300_000_000)
		row("generated", m.Elements, m.proved(), m.Passes, m.wall, m.megabytes(), "", "")
	}
}

func (b *bench) huge() timing {
	return func() {
		header("instance", "edges", "proved", "passes", "seconds", "MB")
		m := b.generated(3_000_000_000)
		row("generated", m.Elements, m.proved(), m.Passes, m.wall, m.megabytes())
	}
}

func (b *bench) generated(edges int64) measure {
	return b.own(fmt.Sprintf("mis-bench -generated %d", edges/int64(b.shrink)))
}
