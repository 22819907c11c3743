//go:build !amd64 || noasm

package vector

var (
	reduceWholes   = reduceWholesPortable
	reduceDecimals = reduceDecimalsPortable
	fold           = foldPortable
	firstAbove     = firstAbovePortable
)
