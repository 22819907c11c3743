package primaldual

import (
	"github.com/mis-solve/mis-solve/internal/duals"
	"github.com/mis-solve/mis-solve/internal/mem"
)

// Owners returns the matroid that a proof of the size charges each element to, which is where its big-M offset goes.
func Owners(proof *duals.SizeCertificate, elements int) []uint8 {
	if proof.Kind == duals.VertexCover { // owners are only a hint
		return make([]uint8, elements)
	}
	owners := mem.Filled(elements, uint8(proof.Rest))
	for i, set := range proof.Sets {
		for _, e := range set {
			owners[e] = uint8(i)
		}
	}
	return owners
}
