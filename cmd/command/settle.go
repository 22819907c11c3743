package command

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/mis-solve/mis-solve/internal/conflict"
	"github.com/mis-solve/mis-solve/internal/mem"
	"github.com/mis-solve/mis-solve/solver"
)

// choice returns the position of a flag's value among its choices; 0 if it is not set.
func choice(c *cli.Context, name string) (int, error) {
	i := slices.Index(flagChoices[name], c.String(name))
	if c.IsSet(name) && i < 0 {
		return 0, usagef("--%s must be one of %s, not %q", name, choicesOf(name), c.String(name))
	}
	return max(0, i), nil
}

// listIn splits a flag's value at its commas. It is nil if the flag is not set.
func listIn(c *cli.Context, name string) (list []string) {
	if !c.IsSet(name) {
		return nil
	}
	for item := range strings.SplitSeq(c.String(name), ",") {
		list = append(list, strings.TrimSpace(item))
	}
	return list
}

// settle checks the flags, and fills in the settings that are not plain copies of one.
func (s *settings) settle(c *cli.Context) error {
	s.specs, s.outputNamed, s.solves = c.StringSlice("matroid"), c.IsSet("output"), c.Command.Name == c.App.Name
	for _, name := range []string{"output", "start", "mates", "routes", "mip-start", "weights", "blocks", "csv", "require", "exclude"} {
		if c.IsSet(name) && c.String(name) == "" {
			return usagef("--%s needs the name of a file", name)
		}
	}
	if s.output == "-" {
		s.output = ""
	}
	s.input.Columns, s.input.Ignore, s.input.Forbidden = listIn(c, "columns"), listIn(c, "ignore"), listIn(c, "forbidden")
	if c.IsSet("root") && s.input.Root == "" {
		return usagef("--root needs the name of a vertex")
	}
	bySide := map[string]*[2]string{"capacity": &s.input.Capacity, "capacities": &s.input.Capacities, "minimum": &s.input.Minimum, "minimums": &s.input.Minimums}
	for name, sides := range bySide {
		left, right, ok := strings.Cut(c.String(name), ",")
		if c.IsSet(name) && (!ok || strings.Contains(right, ",") || left+right == "") {
			return usagef("--%s takes a value for each side, with one comma between them; either may be empty", name)
		}
		*sides = [2]string{strings.TrimSpace(left), strings.TrimSpace(right)}
	}
	if c.IsSet("memory") {
		size, ok := mem.ParseSize(c.String("memory"))
		if !ok {
			return usagef("--memory takes a size from 1M, such as 512M or 4G, not %q", c.String("memory"))
		}
		s.memory, s.memoryNamed = size, size
	}
	if err := cmp.Or(s.settleObjective(c), s.input.Check(), s.checkCopies(c)); err != nil {
		return err
	}
	if !s.solves {
		return s.checkConflicts(c)
	}
	return cmp.Or(s.settleSolving(c), s.settleTimeLimit(c), s.checkConflicts(c))
}

func (s *settings) settleObjective(c *cli.Context) error {
	objective, err := choice(c, "objective")
	if !c.IsSet("objective") && (s.input.Weights != "" || s.input.WeightColumn != "") {
		objective = int(solver.Weight)
	}
	s.solving.Objective = solver.Objective(objective)
	if c.IsSet("cost-limit") { // the reader takes the weights for costs
		s.solving.Objective, s.input.Objective = solver.Cost, flagChoices["objective"][solver.SizeThenCost]
	}
	if math.IsNaN(s.costLimit) || math.IsInf(s.costLimit, 0) {
		return usagef("--cost-limit takes a finite number; for no limit, use --objective size,cost")
	}
	s.input.KeepWeights = c.Command.Name == "convert" && !c.IsSet("objective")
	return err
}

func (s *settings) weighs() bool { return s.solving.Objective != solver.Size }

func (s *settings) hasMinimums() bool {
	return s.input.Minimum != [2]string{} || s.input.Minimums != [2]string{}
}

func (s *settings) settleSolving(c *cli.Context) error {
	algorithm, algorithmErr := choice(c, "algorithm")
	order, orderErr := choice(c, "order")
	branch, branchErr := choice(c, "branch")
	o := &s.solving
	o.Algorithm, o.Shuffled, o.Online.Branch = solver.Algorithm(algorithm), order == 1, solver.Branch(branch)
	if o.Rounds == 0 && c.IsSet("rounds") {
		o.Rounds = solver.NoRounds
	}
	switch {
	case s.jobs < 1:
		return usagef("--jobs must be at least 1")
	case !(o.Gap >= 0 && o.Gap <= 1):
		return usagef("--gap must be between 0 and 1; 0.01 is one per cent")
	case c.IsSet("online-f") && !(o.Online.Fraction > 0 && o.Online.Fraction < 0.5), c.IsSet("online-p") && !(o.Online.Chance > 0 && o.Online.Chance < 1):
		return usagef("--online-f must be above 0 and below 0.5, and --online-p above 0 and below 1")
	}
	s.exactNamed = o.Exact
	s.wantsGap = o.Exact || c.IsSet("gap") || s.blocks != "" || s.copies > 0
	o.Exact = s.wantsGap && o.Gap == 0
	return cmp.Or(algorithmErr, orderErr, branchErr)
}

func (s *settings) settleTimeLimit(c *cli.Context) (err error) {
	if !c.IsSet("time-limit") {
		return nil
	}
	text := c.String("time-limit")
	if _, err := strconv.ParseFloat(text, 64); err == nil {
		text += "s"
	}
	s.timeLimit, err = time.ParseDuration(text)
	if err != nil || s.timeLimit <= 0 {
		return usagef("--time-limit takes a time above 0, such as 30s or 5m, not %q", c.String("time-limit"))
	}
	return nil
}

func (s *settings) checkCopies(c *cli.Context) error {
	if c.IsSet("copies") && s.copies < 1 {
		return usagef("--copies must be at least 1")
	}
	return nil
}

// checkConflicts refuses a flag that would have no effect.
func (s *settings) checkConflicts(c *cli.Context) error {
	given := conflict.Set{conflict.Stream: s.stream}
	noteFlags := func(options ...conflict.Option) {
		for _, option := range options {
			given[option] = c.IsSet(strings.TrimPrefix(option.Flag(), "--"))
		}
	}
	noteFlags(conflict.Require, conflict.Exclude, conflict.Copies)
	noteFlags(conflict.CostLimit, conflict.Objective, conflict.Minimum, conflict.Minimums, conflict.Root)
	if s.solves {
		noteFlags(conflict.Branch, conflict.OnlineF, conflict.OnlineP, conflict.Rounds, conflict.Gap, conflict.Start)
		noteFlags(conflict.Blocks, conflict.CSV, conflict.Mates, conflict.Routes, conflict.MIPStart)
		given[conflict.Online] = s.solving.Algorithm == solver.Online
		given[conflict.Offline] = s.solving.Algorithm != solver.Online
		given[conflict.Shuffled] = s.solving.Shuffled
		given[conflict.PositiveGap] = s.solving.Gap > 0
		given[conflict.Exact] = s.exactNamed
		given[conflict.Weights] = s.weighs()
		given[conflict.SizeFirst] = putsSizeFirst(s.solving.Objective)
	}
	if usage := given.Usage(); usage != "" {
		return usagef("%s", usage)
	}
	return nil
}
