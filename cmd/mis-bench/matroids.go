package main

// This file has the sections that time mis-solve alone.

func (b *bench) solo(i instance, flags string) contest {
	c := contest{label: i.String(), problem: b.file(i, native), flags: flags}
	if flags != "" {
		c.label += ", `" + flags + "`"
	}
	return c
}

func (b *bench) matroids() timing {
	return b.soloTable(
		b.solo(instance{"rainbow", 2_000_000}, ""),
		b.solo(instance{"twotrees", 2_000_000}, "--exact"),
		b.solo(instance{"codes", 10_000}, ""),
		b.solo(instance{"codes", 100_000}, ""),
		contest{label: "real beside binary, by weight", problem: b.kindFiles(weightedPairSize).problem("real", "binary", "weight")},
	)
}

func (b *bench) families() timing {
	var contests []contest
	for _, i := range []instance{
		{"rainbow", 200_000}, {"facilities", 1_000_000}, {"bands", 500_000}, {"streets", 2000}, {"depot", 20_000},
		{"binary", 5000}, {"prime", 1000}, {"real", 1000}, {"rationalcodes", 50_000}, {"realcodes", 50_000},
	} {
		contests = append(contests, b.solo(i, "--exact"))
	}
	for _, i := range []instance{{"clouds", 2000}, {"clusters", 3000}} {
		contests = append(contests, contest{label: "cheapest, " + i.String(), problem: b.costFile(i, "npy") + byCost, flags: "--exact"})
	}
	return b.soloTable(append(contests,
		b.cheapest(instance{"depots", 200_000}, "1,2100"),
		b.cheapest(instance{"reviewers", 20_000}, "3,7"),
		b.cheapest(instance{"pivots", 500}, "1,1"),
		b.cheapest(instance{"couriers", 200_000}, "1,1"),
	)...)
}
