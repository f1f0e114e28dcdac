package lpfile

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// plain returns the ASCII that a character stands for, nothing for an invisible
// one, and else the character itself.
func plain(r rune) string {
	switch r {
	case '−', '‐', '‑', '‒', '–', '—', '―', '﹣', '﹘', '➖', '˗', '⁃':
		return "-"
	case '﹢', '➕':
		return "+"
	case '×', '∗', '⋅', '·', '∙', '•', '✕', '✖', '⨯', '﹡':
		return "*"
	case '÷', '⁄', '∕':
		return "/"
	case '≤', '≦', '⩽':
		return "<="
	case '≥', '≧', '⩾':
		return ">="
	case '﹤':
		return "<"
	case '﹥':
		return ">"
	case '﹦':
		return "="
	case '∞':
		return "inf"
	case '²':
		return "^2"
	case '’', '′':
		return "'"
	case '∶':
		return ":"
	}
	const fullWidth = '！' - '!'
	switch {
	case r < utf8.RuneSelf || r == softHyphen:
	case '！' <= r && r <= '～':
		return string(r - fullWidth)
	case unicode.IsSpace(r):
		return " "
	case unicode.In(r, unicode.Cf, unicode.Variation_Selector, unicode.Other_Default_Ignorable_Code_Point):
		return ""
	}
	return string(r)
}

// A soft hyphen is invisible, but is also how some documents give a minus. So it is refused.
const softHyphen = '\u00ad'

func plainText(text string) string {
	var b strings.Builder
	for _, r := range text {
		if r < utf8.RuneSelf {
			b.WriteByte(byte(r))
		} else {
			b.WriteString(plain(r))
		}
	}
	return b.String()
}

// sourceOffset returns where in source the byte at offset in its plain text comes from.
func sourceOffset(source string, offset int) int {
	for at, r := range source {
		offset -= len(plain(r))
		if offset < 0 {
			return at
		}
	}
	return len(source)
}

// doubtful returns the offset in the plain text of the first character, in a line read
// as Windows-1252, that is likelier to be half of a Big5, GBK or Shift JIS one; or -1.
// Their second bytes include the backslash, and their signs would pass for names.
func doubtful(source string) int {
	offset, last := 0, ' '
	for at, r := range source {
		next, _ := utf8.DecodeRuneInString(source[at+utf8.RuneLen(r):] + " ")
		var fits bool
		switch {
		case r < utf8.RuneSelf:
			fits = true
		case r == '×' || r == '–' || r == '—' || r == '·':
			fits = last < utf8.RuneSelf && (next < '@' || r == '×' && isDigit(byte(last)))
		default:
			fits = next != '\\' &&
				('À' <= r && r <= 'ÿ' && r != '÷' || last < utf8.RuneSelf && strings.ContainsRune("ŠŒŽšœžŸµºª€", r))
		}
		if !fits {
			return offset
		}
		offset, last = offset+len(plain(r)), r
	}
	return -1
}

func isDigit(c byte) bool { return c-'0' <= 9 }

// nameSigns are the ASCII signs that a name may hold.
const nameSigns = "!\"#$%&()/,.;?@_`'{}|~"

// inName reports whether the format allows an ASCII character in a name.
func inName(c byte) bool { return isSimple(c) || strings.IndexByte(nameSigns, c) >= 0 }

func isSimple(c byte) bool { return c|0x20-'a' < 26 || isDigit(c) || c == '_' }

// wideInName reports whether a character beyond ASCII may follow last in a name.
// last is 0 at the start.
func wideInName(r, last rune) bool {
	switch {
	case r == 'ー' || r == 'ｰ': // it lengthens a vowel, but is also typed for a minus
		return last >= 0x3040
	case unicode.IsLetter(r):
		return true
	case last == 0 || r == utf8.RuneError || 0x2190 <= r && r < 0x2600: // arrows, signs and rules
		return false
	}
	return '₀' <= r && r <= '₉' || r == '・' || unicode.In(r, unicode.M, unicode.Nd, unicode.Nl, unicode.Sc, unicode.So)
}

// nameLength returns the length of the name that text starts with, or 0.
func nameLength(text string) int {
	k, end, open := 0, 0, 0 // a name does not end with a separator
	for k < len(text) {
		c, size := text[k], 1
		switch {
		case isSimple(c):
		case c >= utf8.RuneSelf:
			var r, last rune
			r, size = utf8.DecodeRuneInString(text[k:])
			if k > 0 {
				last, _ = utf8.DecodeLastRuneInString(text[:k])
			}
			if !wideInName(r, last) {
				return end
			}
		case k == 0 && strings.IndexByte("([/,;", c) >= 0:
			return 0
		case c == '[':
			size = subscriptLength(text[k:])
			if size == 0 {
				return end
			}
		case c == '(':
			open++
		case c == ')' && open > 0:
			open--
		case c == ')' || !inName(c):
			return end
		case c == ',' || c == ';' || c == '/':
			k++
			continue
		}
		k += size
		end = k
	}
	return end
}

// subscriptLength returns the length of the brackets that text starts with, or 0. They
// hold any sign, and a space only after a comma.
func subscriptLength(text string) int {
	open := 0
	for k := range len(text) {
		switch c := text[k]; {
		case c == '[':
			open++
		case c == ']' && open == 1:
			return k + 1
		case c == ']':
			open--
		case c < ' ' || c == '\\' || c == ' ' && text[k-1] != ',':
			return 0
		}
	}
	return 0
}

// numeralLength takes in a comma before a digit, so that 1,5 is refused as a whole.
func numeralLength(text string) int {
	k := 0
	for k < len(text) && (isDigit(text[k]) || text[k] == '.' || text[k] == ',' && k+1 < len(text) && isDigit(text[k+1])) {
		k++
	}
	if k+1 < len(text) && text[k]|0x20 == 'e' {
		exponent := k + 1
		if text[exponent] == '+' || text[exponent] == '-' {
			exponent++
		}
		for ; exponent < len(text) && isDigit(text[exponent]); exponent++ {
			k = exponent + 1
		}
	}
	return k
}

// measure returns the kind and length of the token that text starts with.
func measure(text string) (kind, int) {
	switch c := text[0]; {
	case c == '+' || c == '-':
		return symbol, 1
	case isDigit(c) || c == '.':
		return numeral, numeralLength(text)
	case c == '<' || c == '>' || c == '=':
		if len(text) > 1 && (text[1] == '=' || c == '=' && (text[1] == '<' || text[1] == '>')) {
			return relation, 2
		}
		return relation, 1
	}
	if length := nameLength(text); length > 0 {
		return word, length
	}
	_, size := utf8.DecodeRuneInString(text)
	return symbol, size
}

func isBlank(r rune) bool { return r <= ' ' }

func skipBlanks(text string) string {
	for text != "" && text[0] <= ' ' {
		text = text[1:]
	}
	return text
}
