package formats

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/mis-solve/mis-solve/formats/internal/input"
	"github.com/mis-solve/mis-solve/internal/ids"
)

// spec is a parsed KIND:FILE[,key=value...].
type spec struct {
	kind, file string
	keys       map[string]string
}

var specKeys = map[string][]string{
	kindPartition:   {"capacity", "capacities"},
	kindGraphic:     nil,
	kindLinear:      {"field", "tolerance"},
	kindGammoid:     {"terminals", "disjoint"},
	kindTransversal: nil,
	kindLaminar:     {"capacities"},
	kindUniform:     nil,
}

// keyStart finds keys; any other comma belongs to a file's name.
var keyStart = regexp.MustCompile(`,\s*([A-Za-z_-]+)=`)

func parseSpec(text string) (spec, error) {
	kind, rest, _ := strings.Cut(text, ":")
	s := spec{kind: strings.ToLower(kind), file: rest, keys: map[string]string{}}
	allowed, known := specKeys[s.kind]
	if !known || rest == "" {
		return s, usagef("the spec %q is not KIND:FILE, where KIND is partition, graphic, linear, gammoid, transversal or laminar, or uniform:K", text)
	}
	for _, at := range slices.Backward(keyStart.FindAllStringSubmatchIndex(rest, -1)) {
		key := strings.ToLower(rest[at[2]:at[3]])
		if !slices.Contains(allowed, key) {
			return s, usagef("%s has no key %q; its keys are %q", s.kind, key, allowed)
		}
		if _, twice := s.keys[key]; twice || at[1] == len(s.file) {
			return s, usagef("the key %q needs one value in %q", key, text)
		}
		s.keys[key], s.file = s.file[at[1]:], s.file[:at[0]]
	}
	switch {
	case s.kind == kindLaminar && s.keys["capacities"] == "":
		return s, usagef("a laminar matroid needs capacities=FILE")
	case s.keys["disjoint"] != "" && s.keys["disjoint"] != "nodes" && s.keys["disjoint"] != "arcs":
		return s, usagef("disjoint must be nodes or arcs, not %q", s.keys["disjoint"])
	}
	return s, nil
}

func (s spec) files() []string {
	if s.kind == kindUniform {
		return nil
	}
	return slices.DeleteFunc([]string{s.file, s.keys["capacities"], s.keys["terminals"]}, func(name string) bool { return name == "" })
}

func parseSpecs(texts []string, o *Options) ([]spec, error) {
	if err := o.Check(); err != nil {
		return nil, err
	}
	if len(texts) == 0 || o.Problem != "" {
		return nil, usagef("give one or more matroid specs, and no --problem with them")
	}
	specs, fromStdin := make([]spec, len(texts)), 0
	for i, text := range texts {
		var err error
		specs[i], err = parseSpec(text)
		if err != nil {
			return nil, err
		}
		for _, name := range specs[i].files() {
			if name == "-" {
				fromStdin++
			}
		}
	}
	if fromStdin > 1 {
		return nil, usagef("only one file can be standard input")
	}
	return specs, nil
}

// SpecFiles lists the files that matroid specs name.
func SpecFiles(specs []string) (files []string) {
	for _, text := range specs {
		if s, err := parseSpec(text); err == nil {
			files = append(files, s.files()...)
		}
	}
	return files
}

// ReadSpecs puts an instance together from matroid specs, each KIND:FILE[,key=value...].
func ReadSpecs(specs []string, o Options) (*Instance, error) {
	parsed, err := parseSpecs(specs, &o)
	if err != nil {
		return nil, err
	}
	feeds := make([]*feed, len(parsed))
	for i, s := range parsed {
		feeds[i], err = s.open(&o)
		if err == nil {
			err = feeds[i].collect()
		}
		if err != nil {
			return nil, err
		}
	}
	return assemble(Intersection, feeds)
}

func (s spec) open(o *Options) (*feed, error) {
	switch s.kind {
	case kindUniform:
		rank, err := parseCapacity([]byte(s.file))
		if err != nil {
			return nil, fmt.Errorf("uniform:%s: %w", s.file, err)
		}
		return &feed{file: "uniform:" + s.file, parts: []*part{{kind: kindUniform, capacity: rank, count: -1}}}, nil
	case kindGraphic:
		return openInstance(s.file, graphicProblem, o)
	case kindPartition, kindLaminar:
		return s.openClasses(o)
	case kindGammoid:
		return s.openGammoid(o)
	}
	return s.openMatrix(o)
}

func (s spec) openClasses(o *Options) (f *feed, err error) {
	p := newPartition(newColumn())
	p.kind = s.kind
	if text, ok := s.keys["capacity"]; ok {
		p.capacity, err = parseCapacity([]byte(text))
		if err != nil {
			return nil, fmt.Errorf("%s: %w", s.file, err)
		}
	}
	var notes []string
	if path, ok := s.keys["capacities"]; ok {
		notes, err = p.readCapacities(path, o)
		if err != nil {
			return nil, err
		}
	}
	f, err = openLabels(s.file, p.columns[0], o, 0, ids.Limit, nil)
	if err == nil {
		f.parts, f.notes = []*part{p}, append(f.notes, notes...)
	}
	return f, err
}

func (s spec) openGammoid(o *Options) (*feed, error) {
	terminalsPath := s.keys["terminals"]
	f, err := openFeed(s.file, o, func(file *input.File, f *feed) error {
		f.format = formatDimacs
		d, err := openDimacs(file.Text(), f, o)
		if err != nil {
			return err
		}
		return d.asGammoid(terminalsPath == "")
	})
	if err != nil {
		return nil, err
	}
	p := f.parts[0]
	p.network.disjoint = s.keys["disjoint"] == "nodes"
	if terminalsPath == "" {
		return f, nil
	}
	f.close()
	n := p.network
	n.sink.ids = nil
	fromZero := slices.Contains(n.tail.ids, 0) || slices.Contains(n.head.ids, 0) || n.source.ids[0] == 0
	terminals, err := openLabels(terminalsPath, p.columns[0], o, 1, uint32(min(max(n.source.names.declared, 1)-1, ids.Limit)), n.checkTerminal(fromZero))
	if err == nil {
		terminals.parts, terminals.notes = f.parts, append(f.notes, terminals.notes...)
	}
	return terminals, err
}

// asGammoid reads the whole network into the feed.
func (d *dimacsFile) asGammoid(toSink bool) error {
	p, err := d.readNetwork()
	if err != nil {
		return err
	}
	d.problem, d.parts = Routing, []*part{p}
	if toSink {
		if err := p.routeToSink(); err != nil {
			return d.text.Wrap(d.text.Line, err)
		}
	}
	return nil
}

func (s spec) openMatrix(o *Options) (*feed, error) {
	m := &matrix{field: strings.ToLower(s.keys["field"])}
	if text, ok := s.keys["tolerance"]; ok {
		var err error
		m.tolerance, err = strconv.ParseFloat(text, 64)
		if err != nil || m.tolerance == 0 {
			return nil, fmt.Errorf("%s: the tolerance %q is not a number above 0", s.file, text)
		}
	}
	if _, err := m.arithmetic(); err != nil {
		return nil, fmt.Errorf("%s: %w", s.file, err)
	}
	f, err := openFeed(s.file, o, func(file *input.File, f *feed) error {
		t := file.Text()
		f.parts = []*part{{kind: s.kind, matrix: m}}
		format, err := recogniseMarked(t)
		f.format = format
		if err != nil {
			return err
		}
		if format == "" {
			f.format = "dense table"
			return readDenseTable(t, f, m, o)
		}
		if format != formatMtx {
			return t.Errorf(1, "a %s matroid needs Matrix Market or a dense table, not %s", s.kind, format)
		}
		mtx, err := openMtx(t, f, o)
		if err != nil {
			return err
		}
		return mtx.readValues(m, s.kind == kindTransversal)
	})
	if s.kind == kindTransversal {
		m.field, m.Exact, m.Value = "", nil, nil
	}
	return f, err
}
