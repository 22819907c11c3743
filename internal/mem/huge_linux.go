package mem

import (
	"os"
	"unsafe"

	"golang.org/x/sys/unix"
)

func adviseHugePages(region []byte) {
	toPageStart := int(-uintptr(unsafe.Pointer(&region[0])) & uintptr(os.Getpagesize()-1))
	_ = unix.Madvise(region[toPageStart:], unix.MADV_HUGEPAGE) // only a hint
}
