package input

import (
	"archive/tar"
	"bytes"
	"errors"
	"fmt"
	"io"
	"path"
	"regexp"
	"strings"

	"github.com/klauspost/compress/zip"
)

var companionName = regexp.MustCompile(`(?i)^(\.|readme|licen[cs]e|copying|meta\.|ent\.|rel\.)|\.(md|html?|pdf|png|jpg|bib)$`)

// wants tells the instance from what collections ship beside it: notes, metadata, and
// NAME/NAME_b.mtx or NAME/NAME_coord.mtx next to NAME/NAME.mtx.
func (f *File) wants(member string) bool {
	folder, base := path.Base(path.Dir(member)), path.Base(member)
	if f.config.Member != "" {
		return f.config.Member == member || f.config.Member == base
	}
	return !companionName.MatchString(base) && !strings.HasPrefix(base, folder+"_")
}

func noInstance(members []string) error {
	return explained{fmt.Errorf("no instance found among the archive's files %q; name one with --member", members[:min(len(members), 10)])}
}

func twoInstances(first, second string) error {
	return explained{fmt.Errorf("the archive holds both %q and %q; name one with --member", first, second)}
}

func (f *File) openZip(seekable io.ReaderAt, size int64) (io.Reader, error) {
	if seekable == nil { // a zip file's index is at its end
		whole, err := io.ReadAll(f.Reader)
		if err != nil {
			return nil, err
		}
		seekable, size = bytes.NewReader(whole), int64(len(whole))
	}
	archive, err := zip.NewReader(seekable, size)
	if err != nil {
		return nil, err
	}
	var members []string
	var chosen *zip.File
	for _, member := range archive.File {
		if member.Name == "xl/workbook.xml" {
			return nil, explained{errors.New("this is an Excel workbook; save the sheet as CSV")}
		}
		if !member.Mode().IsRegular() {
			continue
		}
		members = append(members, member.Name)
		if f.wants(member.Name) {
			if chosen != nil {
				return nil, twoInstances(chosen.Name, member.Name)
			}
			chosen = member
		}
	}
	if chosen == nil {
		return nil, noInstance(members)
	}
	f.InnerName = chosen.Name
	return chosen.Open()
}

func (f *File) openTar() (io.Reader, error) {
	r := &tarMember{archive: tar.NewReader(f.Reader), rest: f.Reader, wants: f.wants}
	name, err := r.nextWanted()
	if errors.Is(err, io.EOF) {
		return nil, noInstance(r.members)
	}
	r.name, f.InnerName = name, name
	return r, err
}

// tarMember reads one member, and at its end makes sure that it was the only instance.
type tarMember struct {
	archive *tar.Reader
	rest    io.Reader
	wants   func(string) bool
	name    string
	members []string
}

func (r *tarMember) nextWanted() (string, error) {
	for {
		header, err := r.archive.Next()
		if err != nil {
			return "", err
		}
		if header.Typeflag == tar.TypeReg {
			r.members = append(r.members, header.Name)
			if r.wants(header.Name) {
				return header.Name, nil
			}
		}
	}
}

func (r *tarMember) Read(p []byte) (int, error) {
	n, err := r.archive.Read(p)
	if !errors.Is(err, io.EOF) {
		return n, err
	}
	second, err := r.nextWanted()
	if err == nil {
		return n, twoInstances(r.name, second)
	}
	if _, drainErr := io.Copy(io.Discard, r.rest); drainErr != nil { // reach the outer checksum
		return n, drainErr
	}
	return n, err
}
