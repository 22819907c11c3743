package table

// This file is the layout of a table of choices, as a form exports it: a name, and its first, second, … choice.

import (
	"bytes"
	"cmp"
	"errors"
	"regexp"
	"slices"
	"strconv"

	"github.com/mis-solve/mis-solve/formats/internal/cell"
	"github.com/mis-solve/mis-solve/formats/internal/feed"
	"github.com/mis-solve/mis-solve/formats/internal/model"
	"github.com/mis-solve/mis-solve/formats/internal/scan"
)

// choiceTable has an edge for each choice, whose weight is its place.
type choiceTable struct {
	*table
	names int // the field that names the rows
	// choices has the fields of the choices, best first. If the heading does not name them, later rows may have more.
	choices []int
	byName  bool
	// splitsCells is true if one cell lists all of a row's choices.
	splitsCells bool
}

func fitChoices(t table) *fit {
	c := &choiceTable{table: &t}
	f := &fit{meaning: "a name and its choices in each row", flag: "--format choices", open: c.open}
	t.skipTitles()
	if len(t.rows) > 0 && t.Options.Header != "no" && len(choiceFields(t.rows[0].fields)) > 0 {
		t.takeHeading(false)
	} else {
		t.findHeading()
	}
	if err := c.findColumns(); err != nil {
		f.misfit = t.Text.Wrap(t.headingLine(), err)
	} else {
		f.evidence = c.evidence()
	}
	if t.guessed && (f.misfit != nil || f.evidence < 0) {
		return nil
	}
	return f
}

var (
	choiceWord     = `choice|pref|preference|wish|pick|option|priority|rank|wahl|wunsch|choix|voeu`
	numberedChoice = regexp.MustCompile(`(?i)(?:^|[^a-z])(?:` + choiceWord + `)s?[ _.#-]*(?:no\.? ?)?\[?(\d+)\b|\b(\d+)\.? ?(?:` + choiceWord + `)`)
	orderedChoice  = regexp.MustCompile(`(?i)(?:^|[^a-z\d])([a-z]{5,7}|\d+[a-z]{2})[ _.-]?(?:[a-z]+[ _])?(?:` + choiceWord + `)|(?:` + choiceWord + `)s?\W+\[?([a-z]{5,7}|\d+[a-z]{2})\b`)
	// plainlyChoice rules out that the columns are options with costs.
	plainlyChoice = regexp.MustCompile(`(?i)choice|pref|wish|wahl|wunsch|choix|voeu`)
)

// placeIn returns the place that a heading such as choice1 or "Your first choice" names, or 0.
func placeIn(heading []byte) int {
	if match := numberedChoice.FindSubmatch(heading); match != nil {
		place, _ := strconv.Atoi(string(match[1]) + string(match[2]))
		return place + 1 // so that a count from 0 has a place too
	}
	for word := range bytes.FieldsFuncSeq(heading, func(r rune) bool { return bytes.ContainsRune([]byte(" _-.[]():?"), r) }) {
		for _, noun := range []string{"", "choice"} {
			place, ok := cell.Ordinal(bytes.TrimSuffix(bytes.ToLower(word), []byte(noun)))
			if ok && (len(word) == len(heading) || orderedChoice.Match(heading)) {
				return place + 1
			}
		}
	}
	return 0
}

// choiceFields lists the fields that a heading calls choices, best first.
func choiceFields(heading cells) (fields []int) {
	const widest = 200
	for field := 0; field < len(heading) && len(heading) <= widest; field++ {
		if placeIn(heading[field]) > 0 {
			fields = append(fields, field)
		}
	}
	slices.SortStableFunc(fields, func(a, b int) int { return cmp.Compare(placeIn(heading[a]), placeIn(heading[b])) })
	return fields
}

func (c *choiceTable) findColumns() (err error) {
	ignored := c.ignoredFields()
	c.choices = slices.DeleteFunc(choiceFields(c.heading), func(field int) bool { return slices.Contains(ignored, field) })
	c.byName = len(c.choices) > 0
	const widest = 1000
	var others []int
	for field := range min(c.widestRow(), widest) {
		if !slices.Contains(c.choices, field) && !slices.Contains(ignored, field) {
			others = append(others, field)
		}
	}
	others = slices.DeleteFunc(others, func(field int) bool { return c.column(field).allAre(dateOrTime.Match) })
	switch {
	case c.Options.RowNames == "no":
		return errors.New("a table of choices needs a column of names")
	case c.Options.RowNames != "":
		c.names, err = c.findColumn(c.Options.RowNames)
	case len(others) == 0:
		return errors.New("there is no column of names beside the choices")
	case c.byName:
		c.names = c.bestNames(others)
	case len(others) > 2 && c.heading != nil && isIndexName(c.heading[0]) && c.column(0).counts():
		c.names = others[1]
	default:
		c.names = others[0]
	}
	if !c.byName {
		c.choices = slices.DeleteFunc(others, func(field int) bool { return field <= c.names || isNoteName(c.headingAt(field)) })
	}
	c.splitsCells = len(c.choices) == 1 && (c.byName || c.heading != nil || c.isEven())
	return err
}

func (c *choiceTable) widestRow() int {
	width := record{fields: c.heading}.filled()
	for _, r := range c.rows {
		width = max(width, r.filled())
	}
	return width
}

// evidence is below 0 for a table that is nothing like one of choices.
func (c *choiceTable) evidence() evidence {
	if len(c.choices) == 0 || c.problem != "" && c.problem != model.Bipartite || namedEnds(c.heading) != nil {
		return -hint
	}
	plainly := c.byName && plainlyChoice.Match(c.heading[c.choices[0]])
	if len(c.rows) == 0 && plainly && len(c.choices) > 1 { // a form that nobody has answered
		return 2 * conclusive
	}
	if len(c.rows) == 0 {
		return -hint
	}
	var chosen cells
	for _, field := range c.choices {
		chosen = append(chosen, c.column(field)...)
	}
	chosen = slices.DeleteFunc(chosen, func(text []byte) bool { return cell.KindOf(text) == cell.Missing })
	names, areWords := c.column(c.names), chosen.words() && !all(chosen, isBinary)
	if !areWords && (!c.byName || !chosen.wholeNumbers()) {
		return -hint
	}
	switch {
	case plainly && (len(c.choices) > 1 || c.widestRow() == 2), c.byName && areWords && len(c.choices) > 2:
		return 2 * conclusive
	case c.byName && !areWords:
		return weigh(clue{strong - hint, len(c.choices) > 1 && c.choicesRecur()})
	case !names.distinct():
		return -hint
	case c.splitsCells && listsSeveral(chosen):
		return strong + fair
	case len(c.choices) < 2 || !c.choicesRecur() || chosen.shares(names) > 0:
		return -hint
	}
	return weigh(clue{hint, c.weighs() || c.byName})
}

// choicesRecur is true if the second choices are mostly among the others, and no row has one twice.
func (c *choiceTable) choicesRecur() bool {
	first, second := c.column(c.choices[0]), c.column(c.choices[1])
	return second.shares(first) > 0 && all(c.rows, func(r row) bool {
		return len(r.at(c.choices[0])) == 0 || !bytes.Equal(r.at(c.choices[0]), r.at(c.choices[1]))
	})
}

func piecesOf(text []byte) (pieces cells) {
	separator := ","
	if at := bytes.IndexAny(text, ";|\n"); at >= 0 {
		separator = string(text[at])
	}
	for piece := range bytes.SplitSeq(text, []byte(separator)) {
		pieces = append(pieces, trim(piece))
	}
	return pieces
}

// listsSeveral tells cells such as "art, law" from names such as "Lee, Ann": some piece also stands alone, or in
// another place.
func listsSeveral(texts cells) bool {
	type position struct {
		index int
		alone bool
	}
	seen := map[string]position{}
	for _, text := range texts {
		if groupLength(text) > 0 { // a tuple
			return false
		}
		pieces := piecesOf(text)
		for i, piece := range pieces {
			here := position{i, len(pieces) == 1}
			if earlier, known := seen[string(piece)]; known && earlier != here {
				return true
			}
			seen[string(piece)] = here
		}
	}
	return false
}

func (c *choiceTable) open() error {
	c.commit()
	c.describe("choices")
	c.Detailf("the names in column %s", c.nameOf(c.names))
	c.splitsCells = c.splitsCells && (!c.guessed || listsSeveral(c.column(c.choices[0])))
	if c.splitsCells {
		c.Detailf("several choices in a cell")
	}
	if len(c.choices) > 0 {
		c.Detailf("the first choice in column %s", c.nameOf(c.choices[0]))
	}
	if !c.column(c.names).distinct() {
		c.Notef("some rows have the same name, and were read as one, with the choices of both")
	}
	if goal := c.Options.Goal(); c.Options.NeedsOwnWeights() && goal != model.SizeCost {
		c.Notef("a choice's weight is its place, so --objective %s favours the last choices; size,cost favours the first", goal)
	}
	edges := &feed.Edges{Feed: c.Feed, Sides: feed.Square, Read: c.read}
	if err := edges.As(c.problem); err != nil {
		return err
	}
	if edges.Coloured() {
		return c.Text.Errorf(1, "choices have no colours")
	}
	c.Columns[0].Title, c.Columns[1].Title = c.titleOf(c.names), "choice"
	c.Columns[0].Names.FoldSpaces, c.Columns[1].Names.FoldSpaces = true, true
	c.Columns[1].Names.FreeText = true
	return nil
}

func (c *choiceTable) read(emit scan.Emitter) error {
	c.CollectWeights()
	total, err := c.Rows(c.syntax(2, c.parseLine), emit)
	if err != nil {
		return err
	}
	if o := c.Options; o.Objective == "" && o.Goal() == model.Size && !o.KeepWeights && len(c.choices) > 1 {
		c.Notef("the order of the choices was ignored; --objective size,cost favours the first ones")
	}
	if line := total.FirstLine[scan.SawMissing]; line != 0 {
		c.Notef("%s has a name but no choice", c.Input.Where(line))
	}
	return c.checkIgnored(func(string) bool { return total.Saw(scan.SawIgnored) })
}

func (c *choiceTable) parseLine(line []byte, b *scan.Batch) error {
	r, err := c.parseRow(line, b)
	if len(r.fields) == 0 {
		return err
	}
	if len(r.at(c.names)) == 0 {
		return c.inColumn(c.names, errors.New("the row has no name"))
	}
	if c.heading != nil && r.filled() > c.widestHeading() {
		return errors.New("the row has more fields than the heading; a field with a separator in it must be quoted")
	}
	if c.ignores(r.at(c.names)) {
		b.Note(scan.SawIgnored)
		return nil
	}
	before := len(b.Cells)
	for i, choice := range c.choicesOf(r) {
		if c.ignores(choice) {
			b.Note(scan.SawIgnored)
		} else if cell.KindOf(choice) != cell.Missing && string(choice) != "-" && !c.forbidden.Lists(choice) {
			c.addName(r, c.names, b)
			addVertex(choice, b)
			b.AddWeight(strconv.AppendInt(nil, int64(i+1), 10))
		}
	}
	if len(b.Cells) == before {
		b.Note(scan.SawMissing)
	}
	return nil
}

// widestHeading allows any width where the choices run on past a heading such as "student,choices".
func (c *choiceTable) widestHeading() int {
	if c.byName {
		return len(c.heading)
	}
	return mostColumns
}

// choicesOf lists a row's cells by their place.
func (c *choiceTable) choicesOf(r record) (choices cells) {
	last := c.names
	for _, field := range c.choices {
		choices, last = append(choices, r.at(field)), field
	}
	if !c.byName { // a row may be longer than any in the sample
		choices = append(choices, r.fields[min(max(last+1, len(c.heading)), r.filled()):r.filled()]...)
	}
	if c.splitsCells {
		return append(piecesOf(choices[0]), choices[1:]...)
	}
	return choices
}
