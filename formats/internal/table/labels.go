package table

import (
	"bytes"
	"errors"
	"fmt"
	"slices"

	"github.com/mis-solve/mis-solve/formats/internal/feed"
	"github.com/mis-solve/mis-solve/formats/internal/input"
	"github.com/mis-solve/mis-solve/formats/internal/model"
	"github.com/mis-solve/mis-solve/formats/internal/scan"
	"github.com/mis-solve/mis-solve/internal/ids"
)

// lineLabel returns the label that a line holds, unquoted; ok is false for a blank line or a
// comment. "#ff0000" is a label, and "# red" a comment.
func lineLabel(line []byte) (label []byte, ok bool) {
	label = scan.Trim(line)
	if len(label) == 0 || scan.StartsComment(label) && (len(label) == 1 || scan.SpaceWidth(label[1:]) > 0) {
		return nil, false
	}
	if label[0] == '"' {
		for _, d := range []dialect{spaced, {','}} {
			if fields, err := d.split(nil, label); err == nil && len(fields) == 1 {
				return fields[0], true
			}
		}
	}
	return label, true
}

var labelHeaders = []string{"class", "label", "colour", "color", "group", "category", "path", "terminal", "node"}

// skipLabelHeader consumes lines above the labels: a column's usual name that is no label
// further down, or words above nothing but numbers.
func skipLabelHeader(t *input.Text, f *feed.Feed, o *feed.Options) {
	var rows []sampleRow
	for i, line := range scan.TakeSample(t).Lines {
		if label, ok := lineLabel(line); ok {
			rows = append(rows, sampleRow{[][]byte{label}, i, i + 1})
		}
	}
	if o.Header == "yes" && len(rows) > 0 {
		skipRow(t, rows)
	}
	if o.Header != "" {
		return
	}
	last := -1
	for i := range min(3, len(rows)-1) {
		label, below := rows[i].fields[0], rows[i+1:]
		isTitle := len(scan.Words(label)) > 2 && !slices.ContainsFunc(below, func(row sampleRow) bool { return len(scan.Words(row.fields[0])) > 1 })
		if !scan.IsValue(label) && len(below) > 1 && holdsNumbers(below, 0) && (i == 0 || bytes.Contains(rows[0].fields[0], []byte(" "))) ||
			scan.Is(label, labelHeaders...) && !recurs(label, below) || i == 0 && isTitle && rows[1].first > rows[0].end {
			last = i
			break
		}
	}
	if last >= 0 {
		f.Notef("%s on line %d was skipped as a heading; --header no keeps it", scan.Shown(rows[last].fields[0]), t.Line+int64(rows[last].end))
		t.Skip(rows[last].end)
	}
}

// OpenLabels opens a file of one label a line, as the elements of a part. If nodes is not nil,
// the labels are terminals, and must be among them.
func OpenLabels(path string, p model.Part, o *feed.Options, nodes *scan.NumberRange) (*feed.Feed, error) {
	return feed.OpenText(path, o, func(f *feed.Feed) error {
		skipLabelHeader(f.Text, f, o)
		f.Format, f.Parts, f.Columns = "labels", []model.Part{p}, p.Columns()
		f.Run = func(emit scan.Emitter) error {
			total, err := scan.Rows(f.Text, labelSyntax(nodes), f.Code, emit)
			if total.Rows == 0 {
				f.Notef("the file has no labels")
			}
			return err
		}
		return nil
	})
}

func labelSyntax(nodes *scan.NumberRange) *scan.Syntax {
	syntax := &scan.Syntax{Width: 1, Quick: &scan.Quick{Separator: scan.SpaceOrTab, High: ids.Limit}}
	if nodes != nil {
		syntax.Quick = scan.QuickIndexes(0, nodes.High)
	}
	syntax.Parse = func(line []byte, b *scan.Batch) error {
		label, ok := lineLabel(line)
		switch {
		case !ok:
		case bytes.IndexByte(label, 0) >= 0:
			return errors.New("this is binary data, not a label")
		case nodes != nil:
			return addTerminal(label, nodes, b)
		default:
			b.AddLabel(label)
		}
		return nil
	}
	return syntax
}

func addTerminal(label []byte, nodes *scan.NumberRange, b *scan.Batch) error {
	node, ok := scan.ParseCount(label)
	if !ok || node < nodes.Low || node > nodes.High {
		return fmt.Errorf("the terminal %s is not in the network, whose nodes are %d to %d", scan.Shown(label), nodes.Low, nodes.High)
	}
	b.AddNumber(node)
	return nil
}
