package nl

import (
	"bufio"
	"encoding/binary"
	"fmt"
	"regexp"
	"sync"

	"example.com/lpsolve/internal/model"
)

var start = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(
		`^[gb][0-9]*([ \t]+[-+.0-9eE]+)*[ \t]*(#[^\r\n]*)?[\r\n]+[ \t]*[0-9]+[ \t]+[0-9]+[ \t]+[0-9]`)
})

// Detect reports whether a text begins as an .nl file does.
func Detect(head []byte) bool {
	return len(head) > 0 && (head[0] == 'g' || head[0] == 'b') && start().Match(head)
}

// header holds the counts of the first ten lines. They are checked against the segments, and
// nothing is allocated by them.
type header struct {
	columns, rows, objectives, logical int
	entries, gradients                 int
	shared                             int
	// integers lists the runs of integer columns, each from one column to before another.
	integers [4][2]int
}

// counts reads a line of the header: some numbers that must be there, and then zeros for the others.
func (r *reader) counts(needed int) (all [6]int) {
	r.item()
	for k := 0; k < needed || r.more(); k++ {
		v := r.count()
		if k < len(all) {
			all[k] = v
		}
	}
	return all
}

// withTolerance is the second option of a file whose first line ends in a real number.
const withTolerance = 3

func (r *reader) readHeader() {
	r.item()
	isBinary := r.letter() == 'b'
	if r.more() {
		for range r.below(10, "the number of options") {
			r.Echo.Options = append(r.Echo.Options, r.integer())
		}
	}
	if o := r.Echo.Options; len(o) > 1 && o[1] == withTolerance && r.more() {
		r.Echo.Tolerance = r.real()
	}
	r.rest = nil
	sizes := r.counts(3)
	r.columns = sizes[0]
	r.rows = sizes[1]
	r.objectives = sizes[2]
	r.logical = sizes[5]
	if max(r.columns, r.rows, r.objectives, r.logical) > model.MaxNames {
		r.fail(fmt.Sprintf("the model has more rows or columns than the limit of %d", model.MaxNames))
	}
	r.counts(2)
	r.counts(2)
	nonlinear := r.counts(2)
	system := r.counts(2)
	discrete := r.counts(2)
	// The columns that are nonlinear in both rows and objectives come first, then those in rows,
	// then those in objectives, and then the linear. The integers are the last of each group.
	for k, end := range [3]int{nonlinear[2], nonlinear[0], nonlinear[1]} {
		r.integers[k] = [2]int{end - discrete[2+k], end}
	}
	r.integers[3] = [2]int{r.columns - discrete[0] - discrete[1], r.columns}
	for _, run := range r.integers {
		if run[0] < 0 || run[1] > r.columns {
			r.fail("the counts of integer and nonlinear columns do not fit the number of columns")
		}
	}
	nonzeros := r.counts(2)
	r.entries, r.gradients = nonzeros[0], nonzeros[1]
	if r.entries > model.MaxNonzeros {
		r.fail(fmt.Sprintf("the model has more nonzeros than the limit of %d", model.MaxNonzeros))
	}
	r.counts(2)
	for _, count := range r.counts(3) {
		r.shared = min(r.shared+min(count, model.MaxNames), model.MaxNames)
	}
	if !isBinary {
		return
	}
	const bigEndian = 2
	if system[2] > bigEndian {
		r.fail("the file's numbers are not in IEEE form; write it as text")
	}
	r.bytes, r.order = bufio.NewReaderSize(r.lines, 64<<10), binary.LittleEndian
	if system[2] == bigEndian {
		r.order = binary.BigEndian
	}
}
