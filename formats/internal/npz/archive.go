package npz

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/klauspost/compress/zip"

	"github.com/mis-solve/mis-solve/formats/internal/input"
	"github.com/mis-solve/mis-solve/formats/internal/scan"
)

// archive is a zip file of arrays.
type archive struct {
	members map[string]*zip.File // without their endings; the last of each name, as NumPy has it
	size    int64
}

func openArchive(file *input.File) (*archive, error) {
	whole, err := file.Whole()
	if err != nil {
		return nil, err
	}
	directory, err := zip.NewReader(whole, whole.Size())
	if err != nil {
		return nil, err
	}
	z := &archive{members: map[string]*zip.File{}, size: whole.Size()}
	for _, member := range directory.File {
		z.members[strings.TrimSuffix(member.Name, ".npy")] = member
	}
	return z, nil
}

// isSparse is true for what save_npz writes, which names its layout.
func (z *archive) isSparse() bool { return z.members["format"] != nil }

// choose returns the name of the wanted array, or else of the only one.
func (z *archive) choose(wanted string) (string, error) {
	names := slices.Sorted(maps.Keys(z.members))
	name := strings.TrimSuffix(wanted, ".npy")
	switch {
	case z.members[name] != nil:
		return name, nil
	case wanted != "":
		return "", fmt.Errorf("there is no array %s among %q", scan.Shown(wanted), names[:min(len(names), 10)])
	case len(names) == 0:
		return "", errors.New("the archive is empty")
	case len(names) == 1:
		return names[0], nil
	case z.members["indptr"] != nil:
		return "", errNotSparse
	}
	return "", fmt.Errorf("the archive holds both %s and %s; name one with --member", scan.Shown(names[0]), scan.Shown(names[1]))
}

// read inflates an array only if the zip file can hold it.
func (z *archive) read(name string, forWeights bool) (a *array, err error) {
	const deflateRatio = 1032 // the most bytes that one deflated byte can stand for
	member := z.members[name]
	defer func() {
		if err != nil {
			err = fmt.Errorf("%s: %w", scan.Shown(member.Name), err)
		}
	}()
	if member.UncompressedSize64 > deflateRatio*min(member.CompressedSize64, uint64(z.size)) {
		return nil, fmt.Errorf("it declares %d bytes, which the file cannot hold", member.UncompressedSize64)
	}
	r, err := member.Open()
	if err != nil {
		return nil, err
	}
	defer func() { _ = r.Close() }()
	return readArray(r, int64(member.UncompressedSize64), forWeights)
}
