package solution

import (
	"fmt"

	"github.com/mis-solve/mis-solve/formats/internal/model"
	"github.com/mis-solve/mis-solve/internal/bitset"
	"github.com/mis-solve/mis-solve/internal/group"
	"github.com/mis-solve/mis-solve/internal/mem"
)

// Unreached says in a sentence which vertices a branching does not reach from the instance's root. It is empty if
// there are none.
func Unreached(in *model.Instance, arcs []int) string {
	ends := in.Parts[0].Columns()
	names := ends[0].Names
	reached := bitset.New(names.Span)
	if root, hasArcs := names.IDOf(*in.Root); hasArcs {
		reachFrom(root, reached, ends, arcs)
	}
	used := bitset.Of(names.Span, ends[0].IDs)
	for _, head := range ends[1].IDs {
		used.Add(head)
	}
	vertices := max(used.Count(), int(names.Declared), len(names.Mentioned), names.TextCount())
	missed := vertices - max(1, reached.Count())
	if missed <= 0 {
		return ""
	}
	text := fmt.Sprintf("the result does not reach every vertex from the root %s: it misses %d of %d", names.AppendCode(nil, *in.Root), missed, vertices)
	for _, id := range bitset.Members[uint32](used) {
		if !reached.Has(id) {
			return fmt.Sprintf("%s, such as %s", text, names.AppendLabel(nil, id))
		}
	}
	return text
}

func reachFrom(root uint32, reached bitset.Set, ends []*model.Column, arcs []int) {
	chosen := mem.Make[uint32](len(arcs))
	for i, e := range arcs {
		chosen[i] = uint32(e)
	}
	leaving := group.Subset(ends[0].Names.Span, ends[0].IDs, chosen)
	reached.Add(root)
	for queue := []uint32{root}; len(queue) > 0; queue = queue[1:] {
		for _, e := range leaving.Of(queue[0]) {
			if head := ends[1].IDs[e]; !reached.Has(head) {
				reached.Add(head)
				queue = append(queue, head)
			}
		}
	}
}
