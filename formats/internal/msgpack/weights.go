package msgpack

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/vmihailenco/msgpack/v5"

	"github.com/mis-solve/mis-solve/formats/internal/scan"
)

// readWeights takes a plain array, or packed float64. What is wrong with it matters only if it is used.
func (m *file) readWeights(value any) {
	weights := m.CollectWeights()
	if weights == nil {
		return
	}
	data, packed, err := packedBytes(value, 8)
	if packed {
		for ; len(data) > 0 && err == nil; data = data[8:] {
			weights.AddFloat(math.Float64frombits(binary.LittleEndian.Uint64(data)))
			if weights.Err != nil {
				err, weights.Err = fmt.Errorf("element %d: %w", weights.Len(), weights.Err), nil
			}
		}
	}
	plain, isList := value.(list)
	if !packed && !isList {
		err = errors.New(`"weights" must be an array of numbers, or packed float64`)
	}
	for i := 0; !packed && i < plain.len(); i++ {
		word, _ := numberText(plain.at(i)) // none is a missing weight
		m.AddWeight(word, 0)
	}
	if err != nil {
		weights.Err = m.Input.Wrap(0, err)
	}
}

// writeWeights packs them, unless a float64 would change one. The encoder keeps any error.
func writeWeights(encoder *msgpack.Encoder, weights *scan.Weights) {
	_ = encoder.EncodeString("weights")
	if slices.ContainsFunc(weights.Whole, func(n int64) bool { return max(n, -n) > 1<<53 }) {
		_ = encoder.Encode(weights.Whole)
		return
	}
	_ = encoder.EncodeArrayLen((weights.Len() + chunkRows - 1) / chunkRows)
	writeFloats(encoder, weights.Whole)
	writeFloats(encoder, weights.Decimal)
}

func writeFloats[T int64 | float64](encoder *msgpack.Encoder, numbers []T) {
	var data []byte
	for chunk := range slices.Chunk(numbers, chunkRows) {
		data = data[:0]
		for _, x := range chunk {
			data = binary.LittleEndian.AppendUint64(data, math.Float64bits(float64(x)))
		}
		_ = encoder.EncodeBytes(data)
	}
}
