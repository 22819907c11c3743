// Package wire is the protocol between the Python package and its child process. It is private to the wheel, which
// holds both ends.
//
// A message, either way, is the length of a header in four bytes, the header in JSON, and the arrays that the header
// lists, as raw bytes. All numbers are little-endian, as on every platform that has a wheel.
package wire

import (
	"bufio"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"io"

	"github.com/mis-solve/mis-solve/internal/mem"
)

// Listing is what a header says of one array.
type Listing struct {
	Name string `json:"name"`
	// Type is NumPy's name: uint8, uint32, int64 or float64.
	Type   string `json:"type"`
	Length int    `json:"length"`
}

// Read returns io.EOF if the other end has closed between two messages.
func Read(r io.Reader) (*Request, error) {
	const longestHeader = 1 << 26
	var prefix [4]byte
	if _, err := io.ReadFull(r, prefix[:]); err != nil {
		return nil, err
	}
	length := binary.LittleEndian.Uint32(prefix[:])
	if length > longestHeader {
		return nil, fmt.Errorf("a header of %d bytes is too long", length)
	}
	header, err := readArray[byte](r, int(length))
	if err != nil {
		return nil, err
	}
	request := &Request{arrays: map[string]any{}}
	if err := json.Unmarshal(header, request); err != nil {
		return nil, err
	}
	for _, listed := range request.Listings {
		request.arrays[listed.Name], err = readListed(r, listed)
		if err != nil {
			return nil, err
		}
		request.Numbers += listed.Length
	}
	return request, nil
}

func readListed(r io.Reader, listed Listing) (any, error) {
	switch listed.Type {
	case "uint32":
		return readArray[uint32](r, listed.Length)
	case "int64":
		return readArray[int64](r, listed.Length)
	case "float64":
		return readArray[float64](r, listed.Length)
	}
	return nil, fmt.Errorf("the type %q is unknown", listed.Type)
}

func readArray[T mem.Number](r io.Reader, length int) ([]T, error) {
	const widest = 8
	if length < 0 {
		return nil, fmt.Errorf("an array cannot have %d items", length)
	}
	if err := mem.Claim("an array", widest*float64(length)); err != nil {
		return nil, err
	}
	list := mem.Make[T](length)
	_, err := io.ReadFull(r, mem.Bytes(list))
	if err == io.EOF {
		err = io.ErrUnexpectedEOF
	}
	return list, err
}

// Reply is a message to Python.
type Reply struct {
	// Outcome has the keys of --json. It is nil if there is an Error.
	Outcome any    `json:"outcome,omitempty"`
	Error   string `json:"error,omitempty"`
	// Named has the vertices that stand for {0} and {1} in the Error, by side.
	Named [2][]int `json:"named"`
	// HasText is true if some name in the array "table" is no number.
	HasText  bool      `json:"has_text,omitempty"`
	Listings []Listing `json:"arrays"`

	data [][]byte
}

// AddNumbers appends an array.
func (r *Reply) AddNumbers(name string, numbers []int64) {
	r.Listings, r.data = append(r.Listings, Listing{name, "int64", len(numbers)}), append(r.data, mem.Bytes(numbers))
}

// AddText appends an array of bytes.
func (r *Reply) AddText(name string, text []byte) {
	r.Listings, r.data = append(r.Listings, Listing{name, "uint8", len(text)}), append(r.data, text)
}

// Write sends the reply.
func (r *Reply) Write(w *bufio.Writer) error {
	header, err := json.Marshal(r)
	if err != nil {
		return err
	}
	_, _ = w.Write(binary.LittleEndian.AppendUint32(w.AvailableBuffer(), uint32(len(header)))) // Flush reports any error
	_, _ = w.Write(header)
	for _, data := range r.data {
		_, _ = w.Write(data)
	}
	return w.Flush()
}
