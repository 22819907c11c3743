// Package parquet turns a Parquet file into comma-separated text, for the reader of tables.
package parquet

import (
	"bytes"
	"encoding/binary"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/google/uuid"
	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/format"

	"github.com/mis-solve/mis-solve/formats/internal/input"
)

// Decoder writes a heading, and then a line for each row. A null is a bare NA, and text that could
// be taken for anything else is quoted. Columns of lists and maps are left out.
var Decoder = input.Decoder{Name: "parquet", Magic: "PAR1", Open: open}

func open(data io.ReaderAt, size int64) (io.ReadCloser, error) {
	if err := checkFooter(data, size); err != nil {
		return nil, err
	}
	text, writer := io.Pipe()
	go func() { writer.CloseWithError(writeText(writer, data, size)) }()
	return text, nil
}

// checkFooter comes before the library, which would reserve whatever length the footer declares.
func checkFooter(data io.ReaderAt, size int64) error {
	var tail [8]byte
	_, err := data.ReadAt(tail[:], max(0, size-int64(len(tail))))
	if err != nil || string(tail[4:]) != "PAR1" {
		return io.ErrUnexpectedEOF
	}
	if int64(binary.LittleEndian.Uint32(tail[:])) > size {
		return errors.New("the footer is longer than the file")
	}
	return nil
}

func writeText(w io.Writer, data io.ReaderAt, size int64) (err error) {
	defer func() {
		if cause := recover(); cause != nil { // the library trusts the file's offsets and counts
			err = fmt.Errorf("%v", cause)
		}
	}()
	file, err := parquet.OpenFile(data, size, parquet.SkipPageIndex(true), parquet.SkipBloomFilters(true))
	if err != nil {
		return err
	}
	columns := flatColumns(file.Root())
	if len(columns) == 0 {
		return errors.New("it has no column of plain values")
	}
	var heading []byte
	for _, c := range columns {
		heading = append(appendText(heading, []byte(strings.Join(c.Path(), "."))), ',')
	}
	heading[len(heading)-1] = '\n'
	_, err = w.Write(heading)
	for _, group := range file.RowGroups() {
		if err == nil {
			err = writeGroup(w, group, columns)
		}
	}
	return err
}

// flatColumns has pandas' index first, where its CSV would have it.
func flatColumns(parent *parquet.Column) (columns []*parquet.Column) {
	for _, c := range parent.Columns() {
		switch {
		case c.Repeated():
		case !c.Leaf():
			columns = append(columns, flatColumns(c)...)
		case c.Name() == "__index_level_0__":
			columns = slices.Insert(columns, 0, c)
		default:
			columns = append(columns, c)
		}
	}
	return columns
}

func writeGroup(w io.Writer, group parquet.RowGroup, columns []*parquet.Column) error {
	const batch = 1024
	readers := make([]parquet.ColumnChunkValueReader, len(columns))
	for i, c := range columns {
		readers[i] = parquet.NewColumnChunkValueReader(group.ColumnChunks()[c.Index()])
		defer func() { _ = readers[i].Close() }()
	}
	values, lines := make([]parquet.Value, batch), make([][]byte, batch)
	var text []byte
	for left := group.NumRows(); left > 0; left -= batch {
		rows := lines[:min(left, batch)]
		for i, c := range columns {
			if err := appendColumn(rows, readers[i], values, c.Type()); err != nil {
				return err
			}
		}
		text = text[:0]
		for i, line := range rows {
			text, rows[i] = append(append(text, line[:len(line)-1]...), '\n'), line[:0]
		}
		if _, err := w.Write(text); err != nil {
			return err
		}
	}
	return nil
}

// appendColumn gives each line its next field. Values last only until the next read.
func appendColumn(lines [][]byte, reader parquet.ValueReader, values []parquet.Value, columnType parquet.Type) error {
	var logical format.LogicalTypeValue
	if annotation := columnType.LogicalType(); annotation != nil {
		logical = annotation.Value
	}
	for len(lines) > 0 {
		n, err := reader.ReadValues(values[:len(lines)])
		if err != nil && (!errors.Is(err, io.EOF) || n == 0) {
			return fmt.Errorf("a column has too few values: %s", err.Error())
		}
		for i, value := range values[:n] {
			lines[i] = append(appendValue(lines[i], value, logical), ',')
		}
		lines = lines[n:]
	}
	return nil
}

func appendValue(line []byte, v parquet.Value, logical format.LogicalTypeValue) []byte {
	if v.IsNull() {
		return append(line, "NA"...)
	}
	switch logical := logical.(type) {
	case *format.DecimalType:
		return appendDecimal(line, v, logical.Scale)
	case *format.DateType:
		return time.Unix(24*60*60*int64(v.Int32()), 0).UTC().AppendFormat(line, time.DateOnly)
	case *format.UUIDType:
		return append(line, uuid.UUID(v.ByteArray()).String()...)
	case *format.IntType:
		if !logical.IsSigned && v.Kind() == parquet.Int32 {
			return strconv.AppendUint(line, uint64(v.Uint32()), 10)
		}
		if !logical.IsSigned {
			return strconv.AppendUint(line, v.Uint64(), 10)
		}
	}
	switch v.Kind() {
	case parquet.Boolean:
		return strconv.AppendBool(line, v.Boolean())
	case parquet.Int32:
		return strconv.AppendInt(line, int64(v.Int32()), 10)
	case parquet.Int64:
		return strconv.AppendInt(line, v.Int64(), 10)
	case parquet.Float:
		return appendFloat(line, float64(v.Float()))
	case parquet.Double:
		return appendFloat(line, v.Double())
	case parquet.Int96:
		return append(line, v.Int96().String()...)
	}
	return appendText(line, v.ByteArray())
}

func appendFloat(line []byte, x float64) []byte {
	if x == math.Trunc(x) && math.Abs(x) < 1<<53 {
		return strconv.AppendInt(line, int64(x), 10)
	}
	return strconv.AppendFloat(line, x, 'g', -1, 64)
}

func appendDecimal(line []byte, v parquet.Value, scale int32) []byte {
	const mostDigits = 100
	units := big.NewInt(v.Int64())
	if data := v.Bytes(); v.Kind() == parquet.Int32 {
		units.SetInt64(int64(v.Int32()))
	} else if v.Kind() != parquet.Int64 {
		units.SetBytes(data)
		if len(data) > 0 && data[0] >= 0x80 {
			units.Sub(units, new(big.Int).Lsh(big.NewInt(1), uint(8*len(data))))
		}
	}
	scale = min(max(scale, 0), mostDigits)
	unit := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(scale)), nil)
	return append(line, new(big.Rat).SetFrac(units, unit).FloatString(int(scale))...)
}

// appendText writes bytes that are not text in hexadecimal.
func appendText(line, text []byte) []byte {
	isPlain := func(c byte) bool { return c >= '0' && c <= '9' || c|0x20 >= 'a' && c|0x20 <= 'z' || c == '_' }
	mayBeMissing := len(text) <= len("None") && (len(text) == 0 || text[0]|0x20 == 'n')
	switch {
	case !mayBeMissing && !slices.ContainsFunc(text, func(c byte) bool { return !isPlain(c) }):
		return append(line, text...)
	case !utf8.Valid(text) || bytes.IndexByte(text, 0) >= 0:
		return hex.AppendEncode(line, text)
	}
	return append(append(append(line, '"'), bytes.ReplaceAll(text, []byte(`"`), []byte(`""`))...), '"')
}
