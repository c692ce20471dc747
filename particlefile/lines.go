package particlefile

import (
	"bytes"
	"context"
	"errors"
	"io"
	"slices"
	"strings"
)

const blockBytes = 1 << 20

// blocks cuts a stream into runs of whole lines.
type blocks struct {
	r    io.Reader
	size int
	rest []byte // the unfinished line after the last block
	done bool
}

// next returns the following block in buf's memory, with every line ending made
// \n. It is empty at the end. A line that fills a whole block comes back cut, and
// is then refused for its length.
func (b *blocks) next(buf []byte) ([]byte, error) {
	if b.done {
		return buf[:0], nil
	}
	buf = slices.Grow(append(buf[:0], b.rest...), b.size)
	n, err := io.ReadFull(b.r, buf[len(buf):len(buf)+b.size])
	buf = buf[:len(buf)+n]
	// ReadFull makes its own ErrUnexpectedEOF, so a second read tells a true end
	// from a stream that broke off.
	if errors.Is(err, io.ErrUnexpectedEOF) {
		_, err = b.r.Read(make([]byte, 1))
	}
	if b.done = errors.Is(err, io.EOF); !b.done {
		if err != nil {
			return nil, err
		}
		// A final \r waits, as its \n may be in the next block.
		end := bytes.LastIndexAny(bytes.TrimSuffix(buf, []byte("\r")), "\r\n") + 1
		if end == 0 {
			end = len(buf)
		}
		b.rest = append(b.rest[:0], buf[end:]...)
		buf = buf[:end]
	}
	return unixEndings(buf), nil
}

func unixEndings(text []byte) []byte {
	out := text[:0]
	for {
		i := bytes.IndexByte(text, '\r')
		if i < 0 {
			if len(out) == 0 {
				return text
			}
			return append(out, text...)
		}
		skip := i + 1
		if skip < len(text) && text[skip] == '\n' {
			skip++
		}
		out, text = append(append(out, text[:i]...), '\n'), text[skip:]
	}
}

// skip drops n lines, and returns at least a block's worth of what follows.
func (b *blocks) skip(ctx context.Context, n int) ([]byte, error) {
	var head []byte
	for !b.done && len(head) < b.size {
		block, err := b.next(nil)
		if err := errors.Join(err, ctx.Err()); err != nil {
			return nil, err
		}
		for n > 0 && len(block) > 0 {
			var whole bool
			if _, block, whole = bytes.Cut(block, []byte("\n")); whole {
				n--
			} else if !b.done {
				return nil, errors.New("a skipped line is too long")
			}
		}
		head = append(head, block...)
	}
	return head, nil
}

var byteOrderMark = []byte("\ufeff")

// trim removes blanks, the end-of-file mark of DOS, byte-order marks, and
// no-break spaces in UTF-8 or Latin-1.
func trim(s []byte) []byte {
	for len(s) > 0 {
		first, last := s[0], s[len(s)-1]
		switch {
		case first > ' ' && first < 0x80 && last > ' ' && last < 0x80:
			return s
		case isBlank(first) || first == 0xa0:
			s = s[1:]
		case isBlank(last) || last == 0xa0 && (len(s) < 2 || s[len(s)-2] < 0x80):
			s = s[:len(s)-1]
		default:
			cut := bytes.Trim(s, "\u00a0\ufeff")
			if len(cut) == len(s) {
				return s
			}
			s = cut
		}
	}
	return s
}

func isBlank(c byte) bool { return c == ' ' || c == '\t' || c == '\f' || c == 0x1a }

// A spreadsheet's error value starts with # too, and must not pass for a comment.
var cellErrors = [][]byte{
	[]byte("#N/A"), []byte("#NV"), []byte("#DIV/0"), []byte("#VALUE!"), []byte("#WERT!"), []byte("#REF!"),
	[]byte("#NUM!"), []byte("#ZAHL!"), []byte("#NAME?"), []byte("#NULL!"),
}

// comment returns the text of a comment line, and whether it is one. Markdown's
// code fence counts as one.
func comment(line []byte) ([]byte, bool) {
	if len(line) > 0 && line[0] >= '0' && line[0] <= '9' {
		return nil, false
	}
	line = bytes.TrimPrefix(trim(line), []byte(`"`))
	if len(line) == 0 || strings.IndexByte("#%!`", line[0]) < 0 && !bytes.HasPrefix(line, []byte("//")) {
		return nil, false
	}
	isError := slices.ContainsFunc(cellErrors, func(e []byte) bool { return bytes.HasPrefix(line, e) })
	return bytes.TrimLeft(line, "#%!/"), !isError
}
