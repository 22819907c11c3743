package npz

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/mis-solve/mis-solve/formats/internal/input"
	"github.com/mis-solve/mis-solve/formats/internal/scan"
	"github.com/mis-solve/mis-solve/internal/mem"
)

const (
	arrayMagic    = "\x93NUMPY"
	longestHeader = 1 << 16 // NumPy itself reads at most 10,000 bytes
	longestText   = 1 << 10 // the only text is the name of a sparse layout
	mostAxes      = 3       // of the blocks of a bsr matrix
)

// The entries of a header, which is a Python dictionary. Writers other than NumPy have their own order and quotes.
var (
	typeEntry   = regexp.MustCompile(`['"]descr['"]\s*:\s*['"]([<>|=]?)([A-Za-z])(\d*)`)
	fieldsEntry = regexp.MustCompile(`['"]descr['"]\s*:\s*\[`)
	orderEntry  = regexp.MustCompile(`['"]fortran_order['"]\s*:\s*(True|False)`)
	shapeEntry  = regexp.MustCompile(`['"]shape['"]\s*:\s*\(([\d,\sL]*)\)`)
)

var numberTypes = []string{"b1", "i1", "i2", "i4", "i8", "u1", "u2", "u4", "u8", "f2", "f4", "f8", "c8", "c16"}

const convertIt = "; save it with astype(float)"

var errText = errors.New("the array holds strings, not numbers" + convertIt)

// readArray reads a .npy file of a known size. It takes memory only once the header and the size agree.
func readArray(r io.Reader, size int64, forWeights bool) (*array, error) {
	header, err := readHeader(r)
	if err != nil {
		return nil, err
	}
	size -= int64(len(header))
	a, err := parseHeader(string(header), size)
	if err != nil {
		return nil, err
	}
	room := float64(size)
	forWeights = forWeights && len(a.shape) == 2 && size > 0 && a.size <= weightSize && a.kind != 'b'
	if forWeights {
		room *= float64(weightSize / a.size)
	}
	if err := mem.Claim("the array", room); err != nil {
		return nil, err
	}
	if forWeights {
		err = a.readForWeights(r, int(size))
	} else {
		a.data = mem.Make[byte](int(size))
		_, err = io.ReadFull(r, a.data)
	}
	if err == nil {
		_, err = io.Copy(io.Discard, r) // reach any checksum
	}
	if err != nil {
		return nil, input.CutShort(err)
	}
	return a, nil
}

// readHeader returns all that precedes the items.
func readHeader(r io.Reader) ([]byte, error) {
	const start = 12
	header := make([]byte, start)
	_, err := io.ReadFull(r, header)
	if !bytes.HasPrefix(header, []byte(arrayMagic)) {
		return nil, errors.New("this is no NumPy array")
	}
	if err != nil {
		return nil, input.CutShort(err)
	}
	end := 10 + int64(binary.LittleEndian.Uint16(header[8:]))
	if version := header[len(arrayMagic)]; version > 1 {
		end = start + int64(binary.LittleEndian.Uint32(header[8:]))
	}
	if end > longestHeader {
		return nil, fmt.Errorf("the array's header has %d bytes; the limit is %d", end, longestHeader)
	}
	header = append(header, make([]byte, max(0, end-start))...)
	_, err = io.ReadFull(r, header[start:])
	return header, input.CutShort(err)
}

// parseHeader returns an array without its data, which must be of a size in bytes.
func parseHeader(header string, size int64) (*array, error) {
	if fieldsEntry.MatchString(header) {
		return nil, errors.New("the array is structured, with named fields; save it as a table in CSV or Parquet")
	}
	itemType := typeEntry.FindStringSubmatch(header)
	order := orderEntry.FindStringSubmatch(header)
	shape := shapeEntry.FindStringSubmatch(header)
	if itemType == nil || order == nil || shape == nil {
		return nil, errors.New("the array's header lacks its type, order or shape; the file is damaged")
	}
	a := &array{kind: itemType[2][0], bigEndian: itemType[1] == ">"}
	switch name := itemType[2] + itemType[3]; {
	case a.isText() && (size < 0 || size > longestText):
		return nil, errText
	case a.isText():
		return a, nil
	case a.kind == 'O':
		return nil, errors.New("the array holds Python objects, not numbers" + convertIt + ", or a sparse matrix with scipy.sparse.save_npz")
	case !slices.Contains(numberTypes, name):
		return nil, fmt.Errorf("the array's type %s is not supported%s", scan.Shown(name), convertIt)
	}
	a.size, _ = strconv.Atoi(itemType[3]) // one of numberTypes
	for length := range strings.FieldsFuncSeq(shape[1], func(r rune) bool { return r < '0' || r > '9' }) {
		n, _ := scan.ParseCount([]byte(length))
		a.shape = append(a.shape, n)
	}
	a.fortranOrder = order[1] == "True" && len(a.shape) > 1
	return a, a.checkShape(size)
}

func (a *array) checkShape(size int64) error {
	need := float64(a.size)
	for _, length := range a.shape {
		need *= float64(length)
	}
	switch {
	case len(a.shape) > mostAxes:
		return a.errAxes()
	case need > float64(size):
		return fmt.Errorf("the array's shape needs %.0f bytes, but %d follow its header; the file is cut", need, size)
	case need < float64(size):
		return fmt.Errorf("the array's shape needs %.0f bytes, but %d follow its header; save one array in a file", need, size)
	}
	return nil
}

func (a *array) errAxes() error {
	if len(a.shape) == 1 {
		return errors.New("the array has 1 axis, but a matrix has 2: rows and columns")
	}
	return fmt.Errorf("the array has %d axes, but a matrix has 2: rows and columns", len(a.shape))
}
