package main

func (b *bench) weights() {
	b.once("g++ -O3 -march=native -fopenmp baselines/weighted/suitor.cpp -o suitor")
	b.buildLemon("lemon-weighted")
	header("instance", "default: proved", "seconds", "calls an element", "bytes an element", "Suitor: of optimum", "seconds", "`--exact`: seconds", "bytes an element", "LEMON: seconds")
	for _, c := range []struct {
		instance
		ending, lemon string
	}{
		{instance{"assignment", 2_000_000}, "dimacs", "matching"}, {instance{"weightedmesh", 1_000_000}, "dimacs", "matching"},
		{instance{"arborescence", 1_000_000}, "dimacs", "branching"},
	} {
		file := b.file(c.instance, c.ending)
		usual, exact := b.solve(file+" --objective weight", ""), b.solve(file+" --objective weight", "--exact")
		cells := []any{c.instance, usual.proved(), usual.wall, usual.callsEach(), usual.bytesEach(), "", "", exact.wall, exact.bytesEach(), ""}
		if c.lemon == "matching" {
			suitor := b.median("./suitor plain 2 <%s", file)
			cells[5], cells[6] = share(suitor.Weight, exact.Weight), suitor.wall
		}
		if c.lemon != "" {
			lemon := b.median("./lemon-weighted %s <%s", c.lemon, file)
			checkSame("LEMON", int(lemon.Weight), int(exact.Weight))
			cells[9] = lemon.wall
		}
		row(cells...)
	}
}
