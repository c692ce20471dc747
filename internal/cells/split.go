package cells

import (
	"go/scanner"
	"go/token"
	"slices"
	"strings"
	"unicode"
)

// A Cell is a cell's source, sorted by who reads it.
type Cell struct {
	// Go is the cell's Go code with its main function written out, each line at
	// the number that it has in the cell.
	Go string
	// Commands holds the words of each line that starts with %, less that sign.
	Commands [][]string
	// Shell holds each line that starts with !, less that sign.
	Shell []string
}

// otherLanguages are the first words of cells that hold no Go.
var otherLanguages = []string{"%%writefile", "%%script", "%%bash", "%%sh", "%%gx"}

// hidden may stand before a special line, to keep it from an editor.
const hidden = "//gonb:"

// Split sorts the lines of a cell. As in GoNB, the first character alone makes a
// line special, even inside a raw string, which then lacks the line.
func Split(source string) Cell {
	lines := strings.Split(strings.ReplaceAll(source, "\r\n", "\n"), "\n")
	first, _, _ := strings.Cut(strings.TrimPrefix(lines[0], hidden), " ")
	if slices.Contains(otherLanguages, first) {
		return Cell{}
	}

	var cell Cell
	var code strings.Builder
	closing := ""
	for len(lines) > 0 {
		if !isSpecial(lines[0]) {
			if !strings.HasPrefix(lines[0], "package ") {
				code.WriteString(lines[0])
			}
			code.WriteString("\n")
			lines = lines[1:]
			continue
		}
		line, count := joinContinued(lines)
		lines = lines[count:]
		if line[0] == '!' {
			cell.Shell = append(cell.Shell, line[1:])
		} else if words := Words(line[1:]); len(words) > 0 {
			cell.Commands = append(cell.Commands, words)
			switch {
			case words[0] == "%" || words[0] == "main":
				code.WriteString("func main() { flag.Parse()")
				closing = "}\n"
			case words[0] == "exec" && len(words) > 1:
				code.WriteString("func main() { flag.Parse(); " + words[1] + "() }")
			}
		}
		if !endsInRawString(code.String()) {
			code.WriteString(strings.Repeat("\n", count))
		}
	}
	cell.Go = code.String() + closing
	return cell
}

func isSpecial(line string) bool {
	line = strings.TrimPrefix(line, hidden)
	return len(line) > 1 && (line[0] == '%' || line[0] == '!')
}

// joinContinued joins the first line with those that backslashes tie to it, and
// says how many lines that took.
func joinContinued(lines []string) (joined string, count int) {
	for _, line := range lines {
		count++
		text, continues := strings.CutSuffix(strings.TrimPrefix(line, hidden), `\`)
		joined += text
		if !continues {
			break
		}
		joined += " "
	}
	return joined, count
}

// endsInRawString reports whether code stops before a raw string's closing quote.
func endsInRawString(code string) bool {
	var s scanner.Scanner
	s.Init(token.NewFileSet().AddFile("", -1, len(code)), []byte(code), nil, 0)
	for {
		_, kind, text := s.Scan()
		if kind == token.EOF {
			return false
		}
		if kind == token.STRING && text[0] == '`' && strings.Count(text, "`") == 1 {
			return true
		}
	}
}

// Words splits a special line at the spaces outside double quotes. Inside them, a
// backslash escapes the next character.
func Words(line string) []string {
	var words []string
	var word strings.Builder
	var begun, quoted, escaped bool
	for _, r := range line {
		switch {
		case escaped:
			word.WriteRune(unescape(r))
			escaped = false
		case quoted && r == '\\':
			escaped = true
		case r == '"':
			quoted = !quoted
			begun = true
		case quoted || !unicode.IsSpace(r):
			word.WriteRune(r)
			begun = true
		case begun:
			words = append(words, word.String())
			word.Reset()
			begun = false
		}
	}
	if begun {
		words = append(words, word.String())
	}
	return words
}

func unescape(r rune) rune {
	switch r {
	case 'n':
		return '\n'
	case 't':
		return '\t'
	}
	return r
}
