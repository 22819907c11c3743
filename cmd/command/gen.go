package command

import (
	"context"
	"fmt"
	"strconv"
	"strings"

	"github.com/mis-solve/mis-solve/cmd/internal/gen"
	"github.com/mis-solve/mis-solve/formats"
)

func familyList() string {
	var list strings.Builder
	list.WriteString("Families:")
	for _, family := range gen.Families {
		fmt.Fprintf(&list, "\n   %-12s %s", family.Name, family.Description)
	}
	return list.String()
}

func (s *session) genCommand(context.Context) error {
	if len(s.operands) != 2 {
		return withList{usagef("gen takes a family and a size, as in: mis-solve gen thickz 1000 -o z.dimacs.zst"), familyList()}
	}
	family, known := gen.Find(s.operands[0])
	if !known {
		return withList{usagef("unknown family %q%s", s.operands[0], suggest(s.operands[0], gen.Names(), "")), familyList()}
	}
	n, err := strconv.Atoi(s.operands[1])
	if err != nil || n < 1 {
		return usagef("the size must be a whole number from 1, not %q", s.operands[1])
	}
	optimum := 0
	err = s.writeInstance(func(format string) (*formats.Instance, error) {
		made, err := family.Make(n, s.solving.Seed, format == "dimacs")
		if err != nil {
			return nil, err
		}
		optimum = made.Optimum
		return made.Read()
	})
	if err == nil && optimum != gen.Unknown {
		s.console.sayf("the optimum is %d", optimum)
	}
	return err
}
