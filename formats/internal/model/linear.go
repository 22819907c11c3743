package model

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/mis-solve/mis-solve/formats/internal/scan"
	"github.com/mis-solve/mis-solve/oracles"
)

// LinearKind allows columns that are linearly independent.
var LinearKind = &Kind{
	Name: "linear",
	Spec: Spec{
		Syntax: "linear:MATRIX[,field=PRIME|rational|real][,tolerance=T]", File: MatrixFile,
		Keys: []string{"field", "tolerance"}, Check: checkLinearSpec,
	},
	New: func(kind *Kind) Part { return &linear{base: newBase(kind)} },
}

func checkLinearSpec(keys map[string]string) error {
	text, given := keys["tolerance"]
	if tolerance, err := strconv.ParseFloat(text, 64); given && (err != nil || tolerance == 0) {
		return fmt.Errorf("the tolerance %q is not a number above 0", text)
	}
	return nil
}

type linear struct {
	base
	matrix Matrix
}

func (l *linear) Len() int { return l.matrix.Cols }
func (l *linear) Finish()  { l.matrix.ChooseField(false) }

func (l *linear) Fields() []Field {
	return []Field{
		&l.matrix,
		&Setting{Key: "field", Value: unlessZero(l.matrix.Field), Parse: l.parseField},
		&Setting{Key: "tolerance", Value: unlessZero(l.matrix.tolerance), Parse: l.parseTolerance},
	}
}

func (l *linear) parseField(text []byte) error {
	name, _ := scan.AsUTF8(text)
	l.matrix.Field = strings.ToLower(name)
	return l.Check()
}

func (l *linear) parseTolerance(text []byte) error {
	tolerance, ok := scan.ParseValue(text)
	if !ok {
		return invalidValue("tolerance", text)
	}
	l.matrix.tolerance = tolerance
	return nil
}

func (l *linear) Check() error {
	_, err := l.matrix.arithmetic()
	return err
}

func (l *linear) Describe() string {
	m := &l.matrix
	entries := len(m.Row)
	if m.Dense != nil {
		entries = m.Dense.Survey().Entries
	}
	return fmt.Sprintf("%d by %d with %d entries, field %s", m.Rows, m.Cols, entries, m.Field)
}

func (l *linear) Matroid() (oracles.Matroid, error) {
	field, err := l.matrix.arithmetic()
	if err != nil {
		return nil, err
	}
	if l.matrix.Dense != nil {
		return oracles.Linear(l.matrix.Dense, field)
	}
	return oracles.Linear(&l.matrix.Sparse, field)
}
