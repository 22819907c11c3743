//go:build !amd64 || noasm

package vector

var (
	reduceWholes   = reduceWholesPortable
	reduceDecimals = reduceDecimalsPortable
	raise          = raisePortable
	fold           = foldPortable
	firstAbove     = firstAbovePortable
)
