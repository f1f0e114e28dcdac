package lpfile

import (
	"fmt"
	"strings"

	"golang.org/x/text/unicode/norm"

	"example.com/lpsolve/internal/textio/input"
)

// spelling returns what is the same in all ways to write one name: accents composed or
// not, letters and digits in any style, and subscripts with or without spaces.
func spelling(name string) string {
	for k := range len(name) {
		if name[k] == ' ' || name[k] >= 0x80 {
			return norm.NFKC.String(strings.ReplaceAll(name, " ", ""))
		}
	}
	return name
}

// latinLook maps the Cyrillic and Greek letters that look like Latin ones.
func latinLook(r rune) rune {
	const others, latin = "аеорсухіАВЕКМНОРСТХοΑΒΕΖΗΙΚΜΝΟΡΤΥΧ", "aeopcyxiABEKMHOPCTXoABEZHIKMNOPTYX"
	if at := strings.IndexRune(others, r); at >= 0 {
		return rune(latin[at/2])
	}
	return r
}

// checkNames looks for columns that a slip of the hand has made.
func (p *parser) checkNames() error {
	strays := 0
	for j := range p.columns {
		c := &p.columns[j]
		if err := p.checkSigns(c); err != nil {
			return err
		}
		if !c.isUsed() {
			strays++
			p.warnings.Add(fmt.Sprint("stray", min(strays, input.MostSuggestions)), p.file, c.line, func() string {
				return fmt.Sprintf("column %q is in no row, nor in the objective%s", c.name, input.Suggest(c.name, p.usedNames))
			})
		}
		if c.lower.value > c.upper.value {
			p.warnings.Add("crossed", p.file, c.boundLine, func() string {
				return fmt.Sprintf("column %q has its lower bound %g above its upper bound", c.name, c.lower.value)
			})
		}
	}
	return nil
}

func (b *builder) usedNames(yield func(string) bool) {
	for j := range b.columns {
		if c := &b.columns[j]; c.isUsed() && !yield(c.name) {
			return
		}
	}
}

// checkSigns refuses a legal name that is as likely to be a list or a quotient of
// other columns, such as "x,y" or "x/2". It warns of one that only looks like another.
func (p *parser) checkSigns(c *column) error {
	if !strings.ContainsFunc(c.name, func(r rune) bool { return r >= 0x80 || !isSimple(byte(r)) }) {
		return nil
	}
	if lookalike := strings.Map(latinLook, strings.TrimRight(c.name, ".!?")); lookalike != c.name && p.isColumn(lookalike) {
		p.warnings.Add("twin", p.file, c.line,
			func() string { return fmt.Sprintf("%+q and %q are different columns", c.name, lookalike) })
	}
	if at := signIn(c.name, operators); at > 0 && p.isColumn(c.name[:at]) {
		return p.ambiguous(c, at)
	}
	at := signIn(c.name, separators)
	if at < 0 {
		return nil
	}
	head := c.name[:at]
	sign := c.name[at]
	tail := c.name[at+1:]
	if next := signIn(tail, separators); next > 0 {
		tail = tail[:next]
	}
	_, divisor := input.ParseNumber([]byte(tail))
	switch {
	case p.isColumn(head) && (p.isColumn(tail) || sign == '/' && (divisor || tail[0] == '/')):
		return p.ambiguous(c, at)
	case sign == '/' && divisor:
		p.warnings.Add("quotient", p.file, c.line, func() string {
			return fmt.Sprintf("%q is read as one name; to divide, put spaces around the slash", c.name)
		})
	}
	return nil
}

func (p *parser) ambiguous(c *column, at int) error {
	return p.fail(
		*c.named,
		fmt.Sprintf("%q could be one name, or the column %q and more; put spaces around %q, or rename it", c.name,
			c.name[:at], c.name[at:at+1]),
	)
}

// Signs that a name may hold, and that may also stand between names. Only HiGHS and SCIP
// put operators in one.
const (
	separators = ",;/"
	operators  = "+-*"
)

// signIn returns the place of the first of the signs that is outside brackets, or -1.
func signIn(name, signs string) int {
	if !strings.ContainsAny(name, signs) {
		return -1
	}
	open := 0
	for k := range len(name) {
		switch name[k] {
		case '(', '[', '{':
			open++
		case ')', ']', '}':
			open--
		}
		if open == 0 && strings.IndexByte(signs, name[k]) >= 0 {
			return k
		}
	}
	return -1
}
