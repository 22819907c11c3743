package model

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"math/big"
	"regexp"
	"slices"
	"strconv"

	"github.com/mis-solve/mis-solve/formats/internal/scan"
	"github.com/mis-solve/mis-solve/internal/dense"
	"github.com/mis-solve/mis-solve/internal/ids"
	"github.com/mis-solve/mis-solve/internal/mem"
	"github.com/mis-solve/mis-solve/oracles"
)

// The fields that are no prime.
const (
	fieldRational = "rational"
	FieldReal     = "real"
)

// Matrix is the columns of a linear or transversal matroid. Rows and columns count from 0.
type Matrix struct {
	oracles.Sparse
	// Dense, if not nil, has the entries in place of Sparse.
	Dense     *dense.Matrix
	Field     string // a prime, fieldRational or FieldReal; "" for a transversal matroid
	tolerance float64
	Fractions bool // some entry is not an integer
	// PlacesOnly is true where only the places of the entries matter.
	PlacesOnly bool
}

// arithmetic checks the field and the tolerance.
func (m *Matrix) arithmetic() (oracles.Field, error) {
	field := oracles.Rational()
	if prime, err := strconv.ParseUint(m.Field, 10, 64); err == nil {
		field = oracles.Prime(prime)
	} else if m.Field == FieldReal || m.Field == "" {
		field = oracles.Real(m.tolerance)
	} else if m.Field != fieldRational {
		return field, fmt.Errorf("the field %s is not a prime below 2^62, rational or real", scan.Shown(m.Field))
	}
	if m.tolerance != 0 && m.Field != FieldReal && m.Field != "" {
		return field, errors.New("a tolerance applies only to field=real")
	}
	return field, field.Check()
}

// ChooseField is the default: exact if the file declares, or has only, integers.
func (m *Matrix) ChooseField(declaredReal bool) {
	if m.Field != "" || m.PlacesOnly {
		return
	}
	m.Field = fieldRational
	if declaredReal || m.Fractions || m.tolerance != 0 {
		m.Field = FieldReal
	}
}

// ExactSyntax matches a decimal or a fraction.
var ExactSyntax = regexp.MustCompile(`^[-+]?((\d+\.?\d*|\.\d+)([eE][-+]?\d{1,4})?|\d+/\d+)$`)

// ParseEntry reads a value for the matrix's field. exact is nil if the float64 says it all.
func (m *Matrix) ParseEntry(word []byte) (value float64, exact *big.Rat, err error) {
	if n, ok := scan.PlainNumber(word); ok {
		return float64(n), nil, nil
	}
	value, ok := scan.ParseValue(word)
	if ok && (math.IsNaN(value) || bytes.ContainsAny(word, "nN")) {
		return 0, nil, fmt.Errorf("the entry %s is not a finite number", word)
	}
	lost := math.IsInf(value, 0) || value == 0 && !scan.IsZero(word)
	if m.PlacesOnly && ok && !lost && math.Abs(value) < 1<<53 {
		return value, nil, nil
	}
	// Up to 15 digits, a decimal is the shortest one that rounds to its float64.
	if !ok || lost || m.Field != FieldReal && (len(word) > 15 || math.Abs(value) >= 1<<53 || value != 0 && math.Abs(value) < 1e-300) {
		text := scan.StandardNumber(string(word))
		if ExactSyntax.MatchString(text) {
			exact = parseRational(text)
		}
		if exact == nil {
			return 0, nil, fmt.Errorf("the entry %s is not a number in range", scan.Shown(word))
		}
		value, _ = exact.Float64()
		lost = math.IsInf(value, 0) || value == 0 && exact.Sign() != 0
		if lost && m.Field == FieldReal {
			return 0, nil, fmt.Errorf("the entry %s is out of the range of field=real; try field=rational", scan.Shown(word))
		}
		if m.Field == FieldReal || !lost && exact.Cmp(asRational(value)) == 0 {
			exact = nil
		}
	}
	if m.needsIntegers() && !isWhole(value, exact) {
		return 0, nil, fmt.Errorf("the entry %s is a fraction, but field=%s needs integers", scan.Shown(word), m.Field)
	}
	return value, exact, nil
}

// parseRational reads a decimal or a fraction; nil if the denominator is 0.
func parseRational(text string) *big.Rat {
	if above, below, isFraction := bytes.Cut([]byte(text), []byte("/")); isFraction { // SetString would take 010 as octal
		numerator, _ := new(big.Int).SetString(string(above), 10)
		denominator, _ := new(big.Int).SetString(string(below), 10)
		if denominator.Sign() == 0 {
			return nil
		}
		return new(big.Rat).SetFrac(numerator, denominator)
	}
	exact, _ := new(big.Rat).SetString(text)
	return exact
}

// asRational is the number that oracles.Rational takes a finite value for.
func asRational(value float64) *big.Rat {
	if value == math.Trunc(value) {
		return new(big.Rat).SetFloat64(value)
	}
	return parseRational(strconv.FormatFloat(value, 'e', -1, 64))
}

func isWhole(value float64, exact *big.Rat) bool {
	if exact != nil {
		return exact.IsInt()
	}
	return value == math.Trunc(value)
}

// Add appends an entry, and grows the matrix to hold it.
func (m *Matrix) Add(row, col uint32, value float64, exact *big.Rat) {
	if exact != nil {
		if m.Exact == nil {
			m.Exact = map[int]*big.Rat{}
		}
		m.Exact[len(m.Row)] = exact
	}
	m.Row, m.Col, m.Value = mem.Append(m.Row, row), mem.Append(m.Col, col), mem.Append(m.Value, value)
	m.Rows, m.Cols = max(m.Rows, int(row)+1), max(m.Cols, int(col)+1)
	m.Fractions = m.Fractions || !isWhole(value, exact)
}

// AddRow appends a row of a dense table.
func (m *Matrix) AddRow(values []float64) {
	if m.Dense == nil {
		m.Dense = &dense.Matrix{Cols: len(values)}
	}
	row := dense.NewRow(values)
	m.Dense.Rows = append(m.Dense.Rows, row)
	m.Fractions = m.Fractions || slices.ContainsFunc(row.Wide, func(value float64) bool { return !isWhole(value, nil) })
}

// Expand returns the matrix with its entries listed, which is a copy if it is dense.
func (m *Matrix) Expand() *Matrix {
	if m.Dense == nil {
		return m
	}
	sparse := *m
	sparse.Dense = nil
	m.Dense.DoNonZero(func(row, col int, value float64) { sparse.Add(uint32(row), uint32(col), value, nil) })
	return &sparse
}

// AppendValue appends entry i so that ParseEntry reads it back unchanged.
func (m *Matrix) AppendValue(text []byte, i int) []byte {
	if exact := m.Exact[i]; exact != nil {
		return append(text, exact.RatString()...)
	}
	if value := m.Value[i]; value == math.Trunc(value) && (m.Field != FieldReal || math.Abs(value) < 1e15) {
		return strconv.AppendFloat(text, value, 'f', 0, 64)
	}
	return strconv.AppendFloat(text, m.Value[i], 'g', -1, 64)
}

// CheckColumns keeps memory in proportion to the data: each column is an element, even if empty.
func (m *Matrix) CheckColumns(columns int64) error {
	if columns > min(1<<24+16*int64(len(m.Row)), ids.Limit) {
		return fmt.Errorf("the matrix has %d columns but only %d entries; the limit is 16 columns an entry, plus %d", columns, len(m.Row), 1<<24)
	}
	m.Cols = int(columns)
	return nil
}

// AddFloat is Add for a value that a binary file holds as a float64. It leaves out a zero.
func (m *Matrix) AddFloat(row, col uint32, value float64) error {
	if math.IsNaN(value) || math.IsInf(value, 0) {
		return fmt.Errorf("the entry %v is not a finite number", value)
	}
	if m.needsIntegers() && !isWhole(value, nil) {
		return fmt.Errorf(`the entry "%v" is a fraction, but field=%s needs integers`, value, m.Field)
	}
	if value != 0 {
		m.Add(row, col, value, nil)
	}
	return nil
}

func (m *Matrix) needsIntegers() bool {
	return m.Field != "" && m.Field != FieldReal && m.Field != fieldRational
}
