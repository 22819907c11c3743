package npz

import (
	"bytes"
	"fmt"
	"io"
	"math"
	"strconv"

	"github.com/mis-solve/mis-solve/formats/internal/input"
)

// list spells the items of an array, one on each line.
type list struct {
	*array
	next    int
	pending bytes.Buffer
}

// asList takes an array of one axis, or a single row or column.
func asList(file *input.File) (io.Reader, error) {
	a, err := readArrayFile(file, false)
	if err != nil {
		return nil, err
	}
	if err := a.checkReal(); err != nil {
		return nil, err
	}
	if len(a.shape) > 2 || len(a.shape) == 2 && min(a.shape[0], a.shape[1]) > 1 {
		return nil, fmt.Errorf("the array's shape is %v, but a list of numbers has 1 axis", a.shape)
	}
	return &list{array: a}, nil
}

func (l *list) Read(p []byte) (int, error) {
	for ; l.pending.Len() < len(p) && l.next < l.len(); l.next++ {
		l.pending.Write(append(l.appendNext(l.pending.AvailableBuffer()), '\n'))
	}
	return l.pending.Read(p)
}

// appendNext gives a fraction an exponent, so that no reader can take 1.125 for thousands.
func (l *list) appendNext(text []byte) []byte {
	switch x := l.decimal(l.next); {
	case math.IsInf(x, 1):
		return append(text, "inf"...)
	case x != math.Trunc(x):
		return strconv.AppendFloat(text, x, 'e', -1, 64)
	case math.Abs(x) < 1<<53:
		return strconv.AppendInt(text, int64(x), 10)
	default:
		return l.appendItem(text, l.next, x)
	}
}
