//go:build !linux

package mem

// Available returns Unknown: these systems swap long before they end a process.
func Available() int64 { return Unknown }
