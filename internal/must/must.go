// Package must turns an error into a panic, for tests and for tools whose input is their own.
package must

// Get returns the value of a call that cannot fail.
func Get[T any](value T, err error) T {
	Do(err)
	return value
}

// Do takes the error of a call that cannot fail.
func Do(err error) {
	if err != nil {
		panic(err)
	}
}
