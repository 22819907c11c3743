package solution

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/mis-solve/mis-solve/formats/internal/model"
)

// Explain says in a few sentences how large the parts are, and where a matching is held back.
func (v Vertices) Explain(b Blocks) []string {
	sentences := []string{v.sizesInWords(b)}
	for s, side := range v {
		vertices, neighbours, unmatched := b.Bottleneck(s)
		switch other := v[len(v)-1-s]; {
		case unmatched == 0:
		case len(vertices) == len(neighbours)+unmatched && len(neighbours) > 0:
			sentences = append(sentences, fmt.Sprintf("bottleneck: these %s have only %s between them", side.listed(vertices), other.listed(neighbours)))
		case len(neighbours) == 0:
			sentences = append(sentences, fmt.Sprintf("bottleneck: these %s are an odd number, and have no other neighbour", side.listed(vertices)))
		default:
			sentences = append(sentences, fmt.Sprintf("bottleneck: these %s fall into %d groups of odd size, which reach only %s outside",
				side.listed(vertices), len(neighbours)+unmatched, side.listed(neighbours)))
		}
	}
	if v[0].seconds != nil {
		sentences = append(sentences, "the two columns share no name: --problem bipartite gives the parts over, square and under")
	}
	return sentences
}

func (v Vertices) sizesInWords(b Blocks) string {
	parts := []string{"over", "square", "under"}
	if len(v) == 1 {
		parts = []string{"D", "A", "C"}
	}
	var counts [3][2]int
	blocks := 0
	for s, side := range v {
		for i := range side.codes {
			part, block := v.place(b, s, i)
			counts[slices.Index(parts, part)][s]++
			blocks = max(blocks, block)
		}
	}
	if len(v) == 1 {
		return fmt.Sprintf("parts: %s that a maximum matching can miss (D), %d next to those (A), %s (C)",
			counted(counts[0][0], "vertex"), counts[1][0], counted(counts[2][0], "other"))
	}
	var phrases []string
	for i, count := range counts {
		phrase := fmt.Sprintf("%s %s by %s", parts[i], counted(count[0], v[0].word), counted(count[1], v[1].word))
		if parts[i] == "square" {
			phrase += " in " + counted(blocks, "block")
		}
		if count != [2]int{} {
			phrases = append(phrases, phrase)
		}
	}
	return "parts: " + cmp.Or(strings.Join(phrases, "; "), "none")
}

// SideWord is what one vertex of a side of two partitions is called.
func SideWord(in *model.Instance, side int) string {
	return nounOr(in.Parts[side].Columns()[0].Title, model.SideWords[side])
}

// NameVertices counts some vertices of a side of two partitions, and names the first few.
func NameVertices(in *model.Instance, s int, vertices []int) string {
	return side{Names: in.Parts[s].Columns()[0].Names, word: SideWord(in, s)}.listed(vertices)
}

// listed counts some vertices, and names the first few.
func (s side) listed(vertices []int) string {
	const most = 8
	var names []string
	for _, id := range vertices[:min(len(vertices), most)] {
		names = append(names, string(s.AppendLabel(nil, uint32(id))))
	}
	list := strings.Join(names, ", ")
	if len(vertices) > most {
		list += fmt.Sprintf(" and %d more", len(vertices)-most)
	}
	word := s.word
	if s.seconds != nil && s.seconds.Has(uint32(vertices[0])) {
		word = s.secondWord
	}
	return fmt.Sprintf("%s (%s)", counted(len(vertices), word), list)
}

// notNouns are usual titles that name an end of an edge, and not what it is.
var notNouns = []string{"from", "src", "dst", "left", "right", "col", "var", "name", "index"}

// nounOr returns a column's title in the singular, if it is a plain word.
func nounOr(title, otherwise string) string {
	word := strings.TrimSuffix(strings.ToLower(title), "_id")
	if len(word) < 3 || strings.ContainsFunc(word, func(r rune) bool { return r > unicode.MaxASCII || !unicode.IsLetter(r) }) || slices.Contains(notNouns, word) {
		return otherwise
	}
	if stem, isPlural := strings.CutSuffix(word, "ies"); isPlural {
		return stem + "y"
	}
	if strings.HasSuffix(word, "ss") || strings.HasSuffix(word, "us") {
		return word
	}
	return strings.TrimSuffix(word, "s")
}

func counted(count int, noun string) string {
	endsIn := func(endings ...string) bool {
		return slices.ContainsFunc(endings, func(ending string) bool { return strings.HasSuffix(noun, ending) })
	}
	switch {
	case count == 1:
	case noun == "vertex":
		noun = "vertices"
	case endsIn("s", "x", "ch", "sh"):
		noun += "es"
	case endsIn("y") && !endsIn("ay", "ey", "oy", "uy"):
		noun = noun[:len(noun)-1] + "ies"
	default:
		noun += "s"
	}
	return fmt.Sprintf("%d %s", count, noun)
}
