package command

import (
	"context"
	"fmt"
	"strings"
)

// overview is what info tells.
type overview struct {
	File     string   `json:"file"`
	Problem  string   `json:"problem"`
	Elements int      `json:"elements"`
	Parts    []string `json:"parts"`
	Warnings []string `json:"warnings,omitempty"`
	ReadAs   string   `json:"read_as"`
	// First has the names of the first few elements.
	First [][]string `json:"first_elements"`
}

const elementsShown = 5

func (o overview) String() string {
	goal, _ := inWords(o.Problem)
	lines := append([]string{fmt.Sprintf("problem: %s, that is, %s", o.Problem, goal), fmt.Sprint("elements: ", o.Elements)}, o.Parts...)
	lines = append(lines, "read as: "+o.ReadAs)
	for e, names := range o.First {
		if len(names) > 0 {
			lines = append(lines, fmt.Sprintf("element %d: %s", e+1, strings.Trim(fmt.Sprintf("%q", names), "[]")))
		}
	}
	return strings.TrimSuffix(joinLines(lines), "\n")
}

func (s *session) infoCommand(context.Context) error {
	in, name, err := s.readOnly()
	if err != nil {
		return s.printAnswer(name, nil, err)
	}
	first := make([][]string, min(in.Len(), elementsShown))
	for e := range first {
		first[e] = in.Labels(e)
	}
	return s.printAnswer(name, overview{name, in.Problem, in.Len(), in.Describe(), in.Notes, in.ReadAs, first}, nil)
}
