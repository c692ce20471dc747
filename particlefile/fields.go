package particlefile

import "bytes"

// split appends a line's trimmed fields to fields. A delimiter of ' ' stands for
// any run of blanks. A # after a blank and after a number starts a comment.
func split(fields [][]byte, line []byte, delimiter byte) [][]byte {
	line = bytes.TrimPrefix(line, byteOrderMark)
	if at := bytes.IndexByte(line, '#'); at > 0 {
		line = withoutComment(line, at)
	}
	for more := true; more; {
		for len(line) > 0 && isBlank(line[0]) && (line[0] != delimiter || delimiter == ' ') {
			line = line[1:]
		}
		if delimiter == ' ' && len(line) == 0 {
			break
		}
		// The delimiter is sought after the closing quote, if there is one.
		from, end := closingQuote(line), len(line)
		if at := find(line[from:], delimiter); at >= 0 {
			end = from + at
		}
		field := trim(line[:end])
		if from > 0 && len(field) == from {
			field = trim(field[1 : from-1])
		}
		fields, more = append(fields, field), end < len(line)
		line = line[min(end+1, len(line)):]
	}
	return fields
}

func find(s []byte, delimiter byte) int {
	at := bytes.IndexByte(s, delimiter)
	if delimiter != ' ' {
		return at
	}
	if at >= 0 {
		s = s[:at]
	}
	if tab := bytes.IndexByte(s, '\t'); tab >= 0 {
		return tab
	}
	return at
}

// closingQuote returns the length of the quoted text that starts s, or 0.
func closingQuote(s []byte) int {
	if len(s) == 0 || s[0] != '"' {
		return 0
	}
	for i := 1; i < len(s); i++ {
		if s[i] == '"' {
			if i++; i == len(s) || s[i] != '"' { // "" is a quote within quotes
				return i
			}
		}
	}
	return 0
}

func withoutComment(line []byte, hash int) []byte {
	before := trim(line[:hash])
	afterNumber := len(before) > 0 && before[len(before)-1] >= '.' && before[len(before)-1] <= '9'
	if _, isComment := comment(line[hash:]); isComment && afterNumber && isBlank(line[hash-1]) && bytes.Count(before, []byte(`"`))%2 == 0 {
		return line[:hash-1]
	}
	return line
}

// filled returns the number of fields up to the last one that is not empty.
func filled(fields [][]byte) int {
	n := len(fields)
	for n > 0 && len(fields[n-1]) == 0 {
		n--
	}
	return n
}
