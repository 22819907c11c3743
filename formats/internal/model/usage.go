package model

import (
	"errors"
	"fmt"
)

// ErrUsage marks an error in the options or in a spec, as opposed to one in a file.
var ErrUsage = errors.New("wrong usage")

type usageError struct{ error }

func (usageError) Is(target error) bool { return target == ErrUsage }

// Usagef returns an error that is [ErrUsage].
func Usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }
