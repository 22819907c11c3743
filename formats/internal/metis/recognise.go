package metis

import (
	"github.com/mis-solve/mis-solve/formats/internal/feed"
	"github.com/mis-solve/mis-solve/formats/internal/scan"
)

// guess tells METIS from a table. Both are lines of numbers, so the name's ending breaks a tie.
func guess(f *feed.Feed) (bool, error) {
	if len(f.Options.Columns) > 0 || f.Options.Header != "" || f.Matrix != nil {
		return false, nil
	}
	t := f.Text
	ending := feed.Ending(t.InnerName)
	named := ending == ".graph" || ending == ".metis" || ending == ".mgraph"
	switch fit := fitOf(scan.TakeSample(t)); {
	case ending == ".mtx" && fit.widest > 0:
		return false, t.Errorf(1, `the "%%%%MatrixMarket" banner is missing; --format edgelist reads the file as an edge list`)
	case named && fit.consistent, !fit.even && (fit.complete || fit.widest > 3 && fit.consistent || named && fit.widest > 0):
		return true, nil
	case fit.even && fit.complete && fit.widest > 0:
		return false, t.Errorf(1, "this reads both as a METIS graph and as an edge list; pass --format metis or --format edgelist")
	case !fit.even && fit.widest > 4:
		return false, t.Errorf(1, "the lines differ in length, but are not the lists of a valid METIS graph; --format metis tells why, and --format edgelist takes two numbers from each")
	}
	return false, nil
}

// fit is how well a sample reads as a METIS graph.
type fit struct {
	consistent bool // every list is in range, and each edge within the sample stands in both lists
	complete   bool // and the counts are the header's
	even       bool // all lines have as many fields as the first, as in an edge list
	widest     int
}

func fitOf(s scan.Sample) (fit fit) {
	var h header
	var lists [][][]byte
	headerWidth := 0
	for _, line := range s.Lines {
		fields := scan.Words(line)
		switch {
		case scan.StartsComment(line) || headerWidth == 0 && (len(fields) == 0 || !scan.IsValue(fields[0])):
		case headerWidth == 0:
			var ok bool
			h, ok = parseHeader(fields)
			if !ok {
				return fit
			}
			headerWidth = len(fields)
		default:
			lists = append(lists, fields)
		}
	}
	unpaired, ends := map[[2]int64]int{}, int64(0)
	fit.consistent, fit.even = headerWidth > 0, true
	for i, fields := range lists {
		v := int64(i + 1)
		if len(fields) == 0 {
			continue
		}
		fit.even, fit.widest = fit.even && len(fields) == headerWidth, max(fit.widest, len(fields))
		err := h.neighbours(fields, func(w int64, _ []byte) {
			ends++
			if w > v && w <= int64(len(lists)) {
				unpaired[[2]int64{v, w}]++
			} else if w <= v {
				unpaired[[2]int64{w, v}]--
			}
		})
		fit.consistent = fit.consistent && err == nil && v <= h.vertices
	}
	for _, balance := range unpaired {
		fit.consistent = fit.consistent && balance == 0
	}
	fit.complete = fit.consistent && (ends == 2*h.edges || !s.Whole && len(unpaired) > 8)
	return fit
}
