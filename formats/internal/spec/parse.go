// Package spec puts an instance together from several files: from matroid specs, each
// KIND:FILE[,key=value...], or from a bipartite graph and its capacities.
package spec

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/mis-solve/mis-solve/formats/internal/feed"
	"github.com/mis-solve/mis-solve/formats/internal/model"
)

// Spec is one parsed spec.
type Spec struct {
	kind *model.Kind
	file string
	keys map[string]string
}

// keyStart finds keys; any other comma belongs to a file's name.
var keyStart = regexp.MustCompile(`,\s*([A-Za-z_-]+)=`)

// Parse checks what it can without opening a file.
func Parse(text string) (Spec, error) {
	name, rest, _ := strings.Cut(text, ":")
	kind, err := model.FindKind(strings.ToLower(name))
	if err != nil || kind == model.MatchingKind || rest == "" {
		return Spec{}, notASpec(text)
	}
	s := Spec{kind: kind, file: rest, keys: map[string]string{}}
	for _, at := range slices.Backward(keyStart.FindAllStringSubmatchIndex(rest, -1)) {
		key := strings.ToLower(rest[at[2]:at[3]])
		if !slices.Contains(kind.Spec.Keys, key) {
			return s, model.Usagef("%s has no key %q; its keys are %q", kind.Name, key, kind.Spec.Keys)
		}
		if _, twice := s.keys[key]; twice || at[1] == len(s.file) {
			return s, model.Usagef("the key %q needs one value in %q", key, text)
		}
		s.keys[key], s.file = s.file[at[1]:], s.file[:at[0]]
	}
	if kind.Spec.Check != nil {
		err = kind.Spec.Check(s.keys)
	}
	if err != nil && !errors.Is(err, model.ErrUsage) {
		err = fmt.Errorf("%s: %w", s.file, err)
	}
	return s, err
}

func notASpec(text string) error {
	var withFile, others []string
	for _, kind := range model.Kinds {
		if kind.Spec.File == model.NoFile {
			others = append(others, kind.Spec.Syntax)
		} else {
			withFile = append(withFile, kind.Name)
		}
	}
	return model.Usagef("the spec %q is not KIND:FILE, where KIND is one of %s, or %s", text, strings.Join(withFile, ", "), strings.Join(others, " or "))
}

// Files lists the files that the spec names.
func (s Spec) Files() []string {
	if s.kind.Spec.File == model.NoFile {
		return nil
	}
	names := []string{s.file, s.keys[model.CapacitiesKey], s.keys[s.kind.Spec.ElementsKey]}
	return slices.DeleteFunc(names, func(name string) bool { return name == "" })
}

// ParseAll parses the specs of one instance, and checks the options.
func ParseAll(texts []string, o *feed.Options) ([]Spec, error) {
	if err := o.Check(); err != nil {
		return nil, err
	}
	if len(texts) == 0 || o.Problem != "" {
		return nil, model.Usagef("give one or more matroid specs, and no --problem with them")
	}
	if o.HasMinimums() || o.Root != "" {
		return nil, model.Usagef("--minimum, --minimums and --root are for an instance in one file, not for specs")
	}
	if o.HasCapacities() {
		return nil, model.Usagef("a spec takes capacity= and capacities= as keys, in place of the flags")
	}
	var specs []Spec
	fromStdin := 0
	for _, text := range texts {
		s, err := Parse(text)
		if err != nil {
			return nil, err
		}
		specs = append(specs, s)
		for _, name := range s.Files() {
			if name == "-" {
				fromStdin++
			}
		}
	}
	if fromStdin > 1 {
		return nil, model.Usagef("only one file can be standard input")
	}
	return specs, nil
}
