package solver

import (
	"errors"
	"fmt"
	"strings"

	"github.com/mis-solve/mis-solve/internal/decimal"
	"github.com/mis-solve/mis-solve/solver/internal/answer"
	"github.com/mis-solve/mis-solve/solver/internal/audit"
	"github.com/mis-solve/mis-solve/solver/internal/form"
)

// Fault is why a set is infeasible or a certificate is invalid.
type Fault struct {
	Elements []int // at fault
	Matroid  int   // the one in which they are dependent, or -1
	Reason   string
}

func (f *Fault) Error() string { return f.Describe(0) }

// Describe is Error with elements and matroids counted from first.
func (f *Fault) Describe(first int) string { return (*audit.Fault)(f).Describe(first) }

// publicError gives the fault in an error its public type, and keeps the words before it.
func publicError(err error) error {
	if shortage, ok := errors.AsType[*answer.Shortage](err); ok {
		return (*Shortage)(shortage)
	}
	fault, ok := errors.AsType[*audit.Fault](err)
	if !ok {
		return err
	}
	if before := strings.TrimSuffix(err.Error(), fault.Error()); before != "" {
		return fmt.Errorf("%s%w", before, (*Fault)(fault))
	}
	return (*Fault)(fault)
}

// Verify checks that the elements are feasible, from the problem alone. If they are not, the
// error is a *[Fault].
func Verify(p *Problem, elements []int) error {
	if err := p.check(); err != nil {
		return err
	}
	return publicError(p.form.Verify(elements))
}

// Weigh checks that the elements are feasible, and works out their weight and the bound that a certificate
// proves, from the problem alone. With a nil certificate the bound is the sum of all that could help.
func Weigh(p *Problem, objective Objective, w *Weights, elements []int, c *WeightCertificate) (*Weighing, error) {
	if err := Verify(p, elements); err != nil {
		return nil, err
	}
	if err := w.check(objective, p.Len()); err != nil {
		return nil, err
	}
	if objective <= Size || objective > Cost {
		return nil, fmt.Errorf("the objective %d has no weights", objective)
	}
	w = w.under(objective)
	if c != nil {
		if w.canRescale && c.Decimals != w.decimals() && w.limitFits(c.Decimals) && c.Decimals > -decimal.MostPlaces && c.Decimals <= decimal.MostPlaces {
			w, _ = w.at(c.Decimals)
		}
		return weigh(p.form, objective, w, elements, c)
	}
	// Without a certificate the scale is free, so it only has to give the set's own weights their digits.
	weighing, err := weigh(p.form, objective, w, elements, nil)
	for err == nil && !w.scale(objective, elements).isNegligible() {
		w = w.finerFor(objective, elements)
		if w == nil {
			break
		}
		if finer, err := weigh(p.form, objective, w, elements, nil); err == nil {
			weighing = finer
		}
	}
	return weighing, err
}

// weigh takes a feasible set.
func weigh(f form.Form, objective Objective, w *Weights, elements []int, c *WeightCertificate) (*Weighing, error) {
	scale := w.scale(objective, elements)
	c, err := scale.proofFor(objective, c)
	if err != nil {
		return nil, err
	}
	bound, err := form.Weigh(f, w.gains(objective), c, elements)
	if err != nil {
		return nil, err
	}
	if !w.clampsSoundly(objective, elements, bound) {
		return nil, fmt.Errorf("some weights that matter are too large for the certificate's %d decimals", c.Decimals)
	}
	return scale.weighing(objective, bound, f.Matroids()), nil
}
