package input

import (
	"bytes"
	"fmt"
	"io"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// CheckEncoding reports whether Config.Encoding may be name.
func CheckEncoding(name string) error {
	if _, err := htmlindex.Get(name); err != nil && name != "" {
		return fmt.Errorf("unknown encoding %q; try windows-1252, iso-8859-2, shift_jis or utf-16le", name)
	}
	return nil
}

// decoded returns the content without a byte-order mark, and as UTF-8 if its encoding is marked
// or configured. Other content passes through untouched, at no cost.
func (f *File) decoded() io.Reader {
	head, _ := f.Peek(4)
	starts := func(mark string) bool { return bytes.HasPrefix(head, []byte(mark)) }
	zeros := func(a, b int) bool { return len(head) == 4 && head[a]|head[b] == 0 && head[a^1] != 0 && head[b^1] != 0 }
	var from encoding.Encoding
	switch {
	case f.Decoded != "":
		return f.Reader
	case starts("\xef\xbb\xbf"):
		_, _ = f.Discard(3) // peeked above
		return f.Reader
	case starts("\xff\xfe\x00\x00"), starts("\x00\x00\xfe\xff"):
		from = utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case starts("\xff\xfe"), starts("\xfe\xff"), zeros(1, 3):
		from = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case zeros(0, 2):
		from = unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	default:
		var err error
		from, err = htmlindex.Get(f.config.Encoding)
		if err != nil {
			return f.Reader
		}
	}
	return from.NewDecoder().Reader(f.Reader)
}

// fixLoneReturns turns each CR that ends a line by itself into LF. It leaves a last CR, whose
// LF may be yet to come, and the first CR of CR CR LF.
func fixLoneReturns(data []byte) {
	first := bytes.IndexByte(data, '\r')
	if first < 0 {
		return
	}
	for i := first; i+1 < len(data); i++ {
		if data[i] != '\r' || data[i+1] == '\n' {
			continue
		}
		if data[i+1] != '\r' || i+2 < len(data) && data[i+2] != '\n' {
			data[i] = '\n'
		}
	}
}
