package main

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
}

func (o overview) String() string {
	goal, _ := inWords(o.Problem)
	return fmt.Sprintf("problem: %s, that is, %s\nelements: %d\n%s", o.Problem, goal, o.Elements, strings.Join(o.Parts, "\n"))
}

func (s *session) infoCommand(context.Context) error {
	in, name, err := s.readOnly()
	if err != nil {
		return s.printAnswer(name, nil, err)
	}
	return s.printAnswer(name, overview{name, in.Problem, in.Len(), in.Describe(), in.Notes}, nil)
}
