package dimacs

import (
	"bufio"
	"fmt"
	"io"
	"slices"

	"github.com/mis-solve/mis-solve/formats/internal/feed"
	"github.com/mis-solve/mis-solve/formats/internal/model"
)

func write(w io.Writer, in *model.Instance) error {
	weights, err := in.WeightsIfTheyFit(in.Problem != model.Routing, "DIMACS")
	if err != nil {
		return err
	}
	if in.Problem == model.Routing {
		return writeNetwork(w, in.Parts[0].(*model.Gammoid))
	}
	columns, numberings, err := in.NumberEdges("DIMACS", true)
	if err != nil {
		return err
	}
	out := bufio.NewWriter(w) // Flush reports any error
	if in.Problem == model.Branching || in.Problem == model.Rainbow {
		_, _ = fmt.Fprintf(out, "c %s %s\n", feed.ProblemKeyword, in.Problem)
	}
	for side, n := range numberings {
		if side != 1 || in.Problem == model.Bipartite {
			feed.WriteAliases(n, out, "c", side+1)
		}
	}
	prefix, suffix := "e ", "\n"
	if in.Problem == model.Bipartite {
		prefix, suffix = "a ", " 1\n"
		_, _ = fmt.Fprintf(out, "p asn %d %d\n", numberings[1].Top, in.Len())
		for id := range uint32(numberings[0].Span) {
			if v := numberings[0].Of(id); v > 0 {
				_, _ = fmt.Fprintf(out, "n %d\n", v)
			}
		}
	} else {
		_, _ = fmt.Fprintf(out, "p edge %d %d\n", numberings[0].Top, in.Len())
	}
	if err := out.Flush(); err != nil {
		return err
	}
	return feed.WriteEdges(w, prefix, suffix, columns, numberings, weights)
}

func writeNetwork(w io.Writer, p *model.Gammoid) error {
	n := p.Network
	nodes := model.NewNumbering(0, model.AllColumns(p)...)
	if nodes.Shift != 0 || len(n.Sink.IDs) == 0 || p.DisjointNodes || slices.Contains(n.Head.IDs, n.Sink.IDs[0]) || n.Sink.IDs[0] == n.Source.IDs[0] {
		return model.DoesNotFit("DIMACS")
	}
	out := bufio.NewWriter(w) // Flush reports any error
	source, sink := nodes.Of(n.Source.IDs[0]), nodes.Of(n.Sink.IDs[0])
	_, _ = fmt.Fprintf(out, "p max %d %d\nn %d s\nn %d t\n", nodes.Top, len(n.Capacity)+p.Len(), source, sink)
	for a, capacity := range n.Capacity {
		_, _ = fmt.Fprintf(out, "a %d %d %d\n", nodes.Of(n.Tail.IDs[a]), nodes.Of(n.Head.IDs[a]), capacity)
	}
	for _, id := range p.Columns()[0].IDs {
		if terminal := nodes.Of(id); terminal == sink {
			_, _ = fmt.Fprintf(out, "a %d %d 0\n", source, sink)
		} else {
			_, _ = fmt.Fprintf(out, "a %d %d 1\n", terminal, sink)
		}
	}
	return out.Flush()
}
