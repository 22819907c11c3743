package formats

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"math/big"
	"regexp"
	"strconv"

	"github.com/mis-solve/mis-solve/internal/ids"
	"github.com/mis-solve/mis-solve/internal/mem"
	"github.com/mis-solve/mis-solve/oracles"
)

const fieldRational, fieldReal = "rational", "real"

// matrix is the columns of a linear or transversal matroid. Rows and columns count from 0.
type matrix struct {
	oracles.Sparse
	field     string // a prime, fieldRational or fieldReal; "" for a transversal matroid
	tolerance float64
	fractions bool // some entry is not an integer
}

// arithmetic checks the field and the tolerance.
func (m *matrix) arithmetic() (oracles.Field, error) {
	field := oracles.Rational()
	if prime, err := strconv.ParseUint(m.field, 10, 64); err == nil {
		field = oracles.Prime(prime)
	} else if m.field == fieldReal || m.field == "" {
		field = oracles.Real(m.tolerance)
	} else if m.field != fieldRational {
		return field, fmt.Errorf("the field %s is not a prime below 2^62, rational or real", shown(m.field))
	}
	if m.tolerance != 0 && m.field != fieldReal && m.field != "" {
		return field, errors.New("a tolerance applies only to field=real")
	}
	return field, field.Check()
}

// chooseField is the default: exact if the file declares, or has only, integers.
func (m *matrix) chooseField(declaredReal bool) {
	if m.field != "" {
		return
	}
	m.field = fieldRational
	if declaredReal || m.fractions || m.tolerance != 0 {
		m.field = fieldReal
	}
}

var exactSyntax = regexp.MustCompile(`^[-+]?((\d+\.?\d*|\.\d+)([eE][-+]?\d{1,4})?|\d+/\d+)$`)

// parseEntry reads a value for the matrix's field. exact is nil if the float64 says it all.
func (m *matrix) parseEntry(word []byte) (value float64, exact *big.Rat, err error) {
	if n, ok := plainNumber(word); ok {
		return float64(n), nil, nil
	}
	value, ok := parseValue(word)
	if ok && (math.IsNaN(value) || bytes.ContainsAny(word, "nN")) {
		return 0, nil, fmt.Errorf("the entry %s is not a finite number", word)
	}
	lost := math.IsInf(value, 0) || value == 0 && !isZero(word)
	// Up to 15 digits, a decimal is the shortest one that rounds to its float64.
	if !ok || lost || m.field != fieldReal && (len(word) > 15 || math.Abs(value) >= 1<<53 || value != 0 && math.Abs(value) < 1e-300) {
		text := standardNumber(string(word))
		if exactSyntax.MatchString(text) {
			exact = parseRational(text)
		}
		if exact == nil {
			return 0, nil, fmt.Errorf("the entry %s is not a number in range", shown(word))
		}
		value, _ = exact.Float64()
		lost = math.IsInf(value, 0) || value == 0 && exact.Sign() != 0
		if lost && m.field == fieldReal {
			return 0, nil, fmt.Errorf("the entry %s is out of the range of field=real; try field=rational", shown(word))
		}
		if m.field == fieldReal || !lost && exact.Cmp(asRational(value)) == 0 {
			exact = nil
		}
	}
	if m.field != "" && m.field != fieldReal && m.field != fieldRational && !isWhole(value, exact) {
		return 0, nil, fmt.Errorf("the entry %s is a fraction, but field=%s needs integers", shown(word), m.field)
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

func (m *matrix) add(row, col uint32, value float64, exact *big.Rat) {
	if exact != nil {
		if m.Exact == nil {
			m.Exact = map[int]*big.Rat{}
		}
		m.Exact[len(m.Row)] = exact
	}
	m.Row, m.Col, m.Value = mem.Append(m.Row, row), mem.Append(m.Col, col), mem.Append(m.Value, value)
	m.Rows, m.Cols = max(m.Rows, int(row)+1), max(m.Cols, int(col)+1)
	m.fractions = m.fractions || !isWhole(value, exact)
}

// appendValue appends entry i so that parseEntry reads it back unchanged.
func (m *matrix) appendValue(text []byte, i int) []byte {
	if exact := m.Exact[i]; exact != nil {
		return append(text, exact.RatString()...)
	}
	if value := m.Value[i]; value == math.Trunc(value) && (m.field != fieldReal || math.Abs(value) < 1e15) {
		return strconv.AppendFloat(text, value, 'f', 0, 64)
	}
	return strconv.AppendFloat(text, m.Value[i], 'g', -1, 64)
}

// checkColumns keeps memory in proportion to the data: each column is an element, even if empty.
func (m *matrix) checkColumns(columns int64) error {
	if columns > min(1<<24+16*int64(len(m.Row)), ids.Limit) {
		return fmt.Errorf("the matrix has %d columns but only %d entries; the limit is 16 columns an entry, plus %d", columns, len(m.Row), 1<<24)
	}
	m.Cols = int(columns)
	return nil
}
