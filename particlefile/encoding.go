package particlefile

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

var signatures = []struct{ magic, name string }{
	{"PK\x03\x04", "a ZIP archive or a spreadsheet (.xlsx, .ods, .npz)"},
	{"\xd0\xcf\x11\xe0", "an Excel workbook (.xls)"},
	{"\x93NUMPY", "a NumPy array (.npy)"},
	{"\x89HDF", "an HDF5 file"},
	{"\x1f\x8b", "a gzip archive"},
	{"\x89PNG", "a PNG picture"},
	{"%PDF-", "a PDF document"},
	{"PAR1\x15", "a Parquet file"},
	{"MATLAB 5.0 MAT", "a MATLAB file"},
}

// decode returns the text with ASCII as single bytes. UTF-8 and legacy code pages
// pass as they are, since numbers look the same in all of them.
func decode(r io.Reader) (io.Reader, error) {
	raw, start, err := peek(r)
	if err != nil {
		return nil, err
	}
	for _, s := range signatures {
		if bytes.HasPrefix(start, []byte(s.magic)) {
			return nil, fmt.Errorf("this binary file is %s: save it as plain text or CSV", s.name)
		}
	}
	var text io.Reader = raw
	has := func(mark string) bool { return bytes.HasPrefix(start, []byte(mark)) }
	switch {
	case has("\xff\xfe\x00\x00"), has("\x00\x00\xfe\xff"):
		text = utf32.UTF32(utf32.LittleEndian, utf32.UseBOM).NewDecoder().Reader(raw)
	case has("\xff\xfe"), has("\xfe\xff"), wide(start, 1):
		text = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewDecoder().Reader(raw)
	case wide(start, 0):
		text = unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewDecoder().Reader(raw)
	}
	decoded, start, err := peek(text)
	if err != nil {
		return nil, err
	}
	for _, c := range start {
		if c < '\t' || c > '\r' && c < 0x1a {
			return nil, errors.New("this is a binary file, not a table in text: save it as plain text or CSV")
		}
	}
	return decoded, nil
}

func peek(r io.Reader) (*bufio.Reader, []byte, error) {
	buffered := bufio.NewReader(r)
	start, err := buffered.Peek(4096)
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return buffered, start, err
}

// wide reports whether every other byte, from the given one, is mostly zero while
// the rest are not, as in UTF-16 without a byte-order mark.
func wide(start []byte, from int) bool {
	ascii := 0
	for i := 0; i+1 < len(start); i += 2 {
		if start[i+from] == 0 && start[i+1-from] != 0 {
			ascii++
		}
	}
	return ascii > 0 && 3*ascii >= len(start)
}

// readable returns text for a heading or a message, taking anything that is not
// UTF-8 for Windows-1252.
func readable(text []byte) string {
	if !utf8.Valid(text) {
		text, _ = charmap.Windows1252.NewDecoder().Bytes(text) // every byte has a meaning there
	}
	return string(text)
}

// quoted returns the start of text in quotes, with control characters escaped.
func quoted(text []byte) string {
	s := []rune(readable(text))
	if len(s) > 40 {
		s = append(s[:40], '…')
	}
	return fmt.Sprintf("%q", string(s))
}
