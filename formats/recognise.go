package formats

import (
	"bytes"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/mis-solve/mis-solve/formats/internal/input"
)

// The values of Options.Format.
const (
	formatDimacs       = "dimacs"
	formatBinaryDimacs = "dimacs-binary"
	formatMetis        = "metis"
	formatMtx          = "mtx"
	formatEdgeList     = "edgelist"
	formatCSV          = "csv"
	formatTSV          = "tsv"
	formatText         = "mi"
	formatMsgpack      = "msgpack"
)

var readableFormats = []string{formatDimacs, formatBinaryDimacs, formatMetis, formatMtx, formatEdgeList, formatCSV, formatTSV, formatText, formatMsgpack}

var formatAliases = map[string]string{"pace": formatDimacs, "matrix-market": formatMtx, "snap": formatEdgeList, "konect": formatEdgeList}

func (o *Options) format() string {
	name := strings.ToLower(o.Format)
	if format, ok := formatAliases[name]; ok {
		return format
	}
	return name
}

// recogniseBinary returns the format of a file that is not text, or "".
func recogniseBinary(file *input.File) string {
	head, _ := file.Peek(4096)
	switch {
	case len(head) > 2 && head[0]>>4 == 8 && head[1]>>5 == 5 && head[2] >= 'a' && head[2] <= 'z', // a small map, and a key
		len(head) > 0 && len(head) < 3 && head[0]>>4 == 8,
		bytes.Contains(head[:min(len(head), 32)], []byte("\xa9"+nativeName+"\xa7version")): // ours, with a damaged start
		return formatMsgpack
	case isBinaryDimacs(head):
		return formatBinaryDimacs
	}
	return ""
}

var (
	harwellBoeingType = regexp.MustCompile(`^(?i)[RCPIQ][SUHZR][AE]\s+\d+\s+\d+\s+\d+`)
	otherFormats      = map[string]*regexp.Regexp{
		"XML, such as GraphML or GEXF": regexp.MustCompile(`^<(\?xml|graphml|gexf)`),
		"an HTML page":                 regexp.MustCompile(`^(?i)<(!doctype|html)`),
		"JSON":                         regexp.MustCompile(`^(\{\s*("|$)|\[\s*([\[{]|$))`),
		"GML or DOT":                   regexp.MustCompile(`^(strict )?(di)?graph\b.*[\[{]$`),
		"a Pajek network":              regexp.MustCompile(`^(?i)\*vertices\s`),
		"a Git LFS pointer":            regexp.MustCompile(`^version https://git-lfs`),
	}
)

// recogniseMarked returns the format of a text that has a telling header line, or "".
func recogniseMarked(t *input.Text) (string, error) {
	const mostTitleLines = 8
	others, edgeLines, comments := 0, 0, 0
	for i, line := range t.Ahead() {
		fields := words(line[:min(len(line), 256)])
		if len(fields) == 0 {
			continue
		}
		if _, ok := bannerWords(line); ok {
			return formatMtx, nil
		}
		switch {
		case bytes.IndexByte(line, 0) >= 0:
			return "", t.Errorf(int64(i+1), "this is binary data in no format that mis-solve reads")
		case isProblemLine(fields):
			return formatDimacs, nil
		case len(fields) >= 2 && is(fields[0], nativeName) && isValue(fields[1]):
			return formatText, nil
		case i == 2 && harwellBoeingType.Match(line):
			return "", t.Errorf(3, "this is a Harwell-Boeing or Rutherford-Boeing matrix; use its Matrix Market form")
		case is(fields[0], "c"):
			comments++
			continue
		case startsComment(line):
			continue
		case is(fields[0], "p") && others == 0 && (len(fields) == 1 || is(fields[1], "edge", "edges", "col")):
			return formatDimacs, nil
		case len(fields) >= 3 && is(fields[0], "e", "a") && allValues(fields[1:]):
			edgeLines++
		}
		for name, start := range otherFormats {
			if others == 0 && start.Match(trim(line)) {
				return "", t.Errorf(int64(i+1), "this is %s, which mis-solve does not read", name)
			}
		}
		others++
		if others > mostTitleLines {
			break
		}
	}
	if edgeLines+comments > 0 && edgeLines == others { // DIMACS without its header, or cut before it
		return formatDimacs, nil
	}
	return "", nil
}

// recogniseText tells METIS from a table where no header line tells. Both are lines of numbers,
// so the name's ending breaks a tie.
func recogniseText(t *input.Text, o *Options) (string, error) {
	format, err := recogniseMarked(t)
	if format != "" && len(o.Columns) == 0 || err != nil {
		return format, err
	}
	if len(o.Columns) > 0 || o.Header != "" {
		if format == formatDimacs && !slices.ContainsFunc(takeSample(t).lines, func(line []byte) bool { return isProblemLine(words(line)) }) || format == "" {
			return formatEdgeList, nil
		}
		return format, nil
	}
	ending := strings.ToLower(filepath.Ext(withoutCompression(t.InnerName)))
	named := ending == ".graph" || ending == ".metis" || ending == ".mgraph"
	switch fit := takeSample(t).fitMetis(); {
	case ending == ".mtx" && fit.widest > 0:
		return "", t.Errorf(1, `the "%%%%MatrixMarket" banner is missing; --format edgelist reads the file as an edge list`)
	case named && fit.consistent, !fit.even && (fit.complete || fit.widest > 3 && fit.consistent || named && fit.widest > 0):
		return formatMetis, nil
	case fit.even && fit.complete && fit.widest > 0:
		return "", t.Errorf(1, "this reads both as a METIS graph and as an edge list; pass --format metis or --format edgelist")
	case !fit.even && fit.widest > 4:
		return "", t.Errorf(1, "the lines differ in length, but are not the lists of a valid METIS graph; --format metis tells why, and --format edgelist takes two numbers from each")
	}
	return formatEdgeList, nil
}

func withoutCompression(name string) string {
	if ending := filepath.Ext(name); slices.Contains([]string{".zst", ".zstd", ".gz", ".xz", ".bz2"}, strings.ToLower(ending)) {
		return strings.TrimSuffix(name, ending)
	}
	return name
}
