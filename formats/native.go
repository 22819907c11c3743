package formats

import (
	"errors"
	"fmt"
	"slices"
)

// Both native formats name themselves with nativeName, and share one sequence of versions.
const (
	nativeName    = "mis-solve"
	nativeVersion = 1
)

func checkVersion(version int64) error {
	if version > nativeVersion {
		return fmt.Errorf("the file has format version %d, but this mis-solve reads only up to version %d; upgrade it", version, nativeVersion)
	}
	if version < 1 {
		return errors.New("the format version must be a whole number from 1")
	}
	return nil
}

// newPart returns an empty part of a kind that a native file names.
func newPart(kind string) (*part, error) {
	p := &part{kind: kind, capacity: 1}
	switch kind {
	case kindMatching, kindGraphic:
		vertices := &names{}
		p.columns = []*column{{names: vertices}, {names: vertices}}
	case kindPartition, kindLaminar:
		p.columns = []*column{newColumn()}
	case kindUniform:
		p.capacity, p.count = -1, -1
	case kindLinear, kindTransversal:
		p.matrix = &matrix{}
	case kindGammoid:
		return newGammoid(), nil
	default:
		return nil, fmt.Errorf("%s is not a kind of matroid: partition, uniform, laminar, graphic, transversal, linear or gammoid", shown(kind))
	}
	return p, nil
}

func (p *part) setCapacity(label string, capacity int) error {
	if p.kind == kindLaminar {
		label = cleanPath(label)
	}
	if before, twice := p.capacities[label]; twice && before != capacity {
		return fmt.Errorf("%s already has the capacity %d", shown(label), before)
	}
	if p.capacities == nil {
		p.capacities = map[string]int{}
	}
	p.capacities[label] = capacity
	return nil
}

// checkHeader reports what a part still lacks before its elements.
func (p *part) checkHeader() error {
	switch {
	case p.kind == kindUniform && p.capacity < 0:
		return errors.New("a uniform matroid needs a rank")
	case p.kind == kindGammoid && len(p.network.source.ids) != 1:
		return errors.New("a gammoid needs one source")
	case p.kind == kindLinear:
		_, err := p.matrix.arithmetic()
		return err
	}
	return nil
}

// finishMatrix settles what a native matrix leaves to its entries.
func (p *part) finishMatrix() {
	switch p.kind {
	case kindLinear:
		p.matrix.chooseField(false)
	case kindTransversal:
		p.matrix.Value, p.matrix.Exact = nil, nil
	}
}

// problemShapes has the kinds that a native file stores for each named problem.
var problemShapes = map[string][]string{
	Matching:  {kindMatching},
	Bipartite: {kindPartition, kindPartition},
	Branching: {kindGraphic},
	Rainbow:   {kindGraphic, kindPartition},
	Routing:   {kindGammoid},
}

// storedParts leaves out the partition that a branching implies.
func storedParts(problem string, parts []*part) []*part {
	if problem == Branching {
		return parts[:1]
	}
	return parts
}

// isPlainGraph reports whether the parts say no more than a list of edges.
func isPlainGraph(problem string, stored []*part) bool {
	limited := slices.ContainsFunc(stored, func(p *part) bool { return p.kind == kindPartition && (p.capacity != 1 || len(p.capacities) > 0) })
	return !limited && (problem == Bipartite || len(stored) == 1 && (stored[0].kind == kindMatching || stored[0].kind == kindGraphic))
}

// poseNative checks the stored problem against the parts, and then reads them as wanted.
func (f *feed) poseNative(stored, wanted string) error {
	kinds := make([]string, len(f.parts))
	for i, p := range f.parts {
		kinds[i] = p.kind
		if err := p.checkHeader(); err != nil {
			return err
		}
	}
	if stored == "" {
		stored = Intersection
		if slices.Contains(kinds, kindMatching) {
			stored = Matching
		}
	}
	shape, named := problemShapes[stored]
	switch {
	case len(kinds) == 0:
		return errors.New("the file has neither a graph nor a matroid")
	case named && !slices.Equal(shape, kinds), !named && (stored != Intersection || slices.Contains(kinds, kindMatching)):
		return fmt.Errorf("the problem %s cannot be made of %v", shown(stored), kinds)
	}
	f.problem = stored
	if wanted == "" || wanted == stored {
		if stored == Branching {
			f.parts = append(f.parts, newPartition(f.parts[0].columns[1]))
		}
		return nil
	}
	if !isPlainGraph(stored, f.parts) || wanted == Rainbow {
		return fmt.Errorf("the file holds a %s instance, which cannot be read as %s", stored, wanted)
	}
	others := f.columns[2:]
	e := &edgeFile{feed: f, read: f.run, declared: [2]int64{f.columns[0].names.declared, f.columns[1].names.declared}}
	e.twoSides, e.separable = stored == Bipartite, e.declared[0] == e.declared[1] && e.declared[0] > 0
	err := e.as(wanted)
	f.columns = append(f.columns, others...)
	return err
}
