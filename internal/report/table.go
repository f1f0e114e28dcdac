package report

import (
	"bytes"
	"io"
	"iter"
	"slices"
	"strings"

	"github.com/olekukonko/ll"
	"github.com/olekukonko/tablewriter/pkg/twwidth"
	"github.com/olekukonko/tablewriter/renderer"
	"github.com/olekukonko/tablewriter/tw"

	"example.com/lpsolve/internal/textio/input"
)

const (
	pageWidth = 80
	gutter    = "  "
	// leastWidth is how narrow a column of text may be made.
	leastWidth = 10
)

// A layout has a letter for each column of a table.
const (
	textColumn   = 'l' // on the left, and wrapped if the page is too narrow
	numberColumn = 'r' // on the right, and never broken
)

// widthOf returns the columns of a terminal that printable text takes.
func widthOf(text string) int {
	if input.IsASCII([]byte(text)) {
		return len(text)
	}
	return twwidth.Width(text)
}

// table draws rows that are all at hand.
func (p *Printer) table(layout string, rows [][]string) { p.stream(layout, slices.Values(rows)) }

// stream goes through the rows twice, to measure and to draw them, and keeps none. A
// first cell that is too wide for the page gets a line of its own, so that names stay whole.
func (p *Printer) stream(layout string, rows iter.Seq[[]string]) {
	widths := fitted(layout, rows)
	pen := newPen(&trimmer{to: p.out}, layout, widths)
	for row := range rows {
		cells, height := make([][]string, len(layout)), 1
		for k, cell := range row {
			cell = Printable(cell)
			if k == 0 && widthOf(cell) > widths[0] {
				p.paragraph(cell)
				continue
			}
			cells[k] = wrap(cell, widths[k])
			height = max(height, len(cells[k]))
		}
		for line := range height {
			texts := make([]string, len(cells))
			for k, lines := range cells {
				if line < len(lines) {
					texts[k] = lines[line]
				}
			}
			pen.draw(texts)
		}
	}
}

// fitted returns the width of each column. To fit the page, the widest text gives way.
func fitted(layout string, rows iter.Seq[[]string]) []int {
	widths, total := slices.Repeat([]int{1}, len(layout)), len(gutter)*(len(layout)-1)
	for row := range rows {
		for k, cell := range row {
			widths[k] = max(widths[k], widthOf(Printable(cell)))
		}
	}
	for k, w := range widths {
		if layout[k] == textColumn {
			widths[k] = min(w, pageWidth)
		}
		total += widths[k]
	}
	for ; total > pageWidth; total-- {
		widest := -1
		for k, w := range widths {
			if layout[k] == textColumn && w > leastWidth && (widest < 0 || w >= widths[widest]) {
				widest = k
			}
		}
		if widest < 0 {
			break
		}
		widths[widest]--
	}
	return widths
}

// pen draws lines of cells with tablewriter's renderer, with no rules between them. It
// passes over tablewriter.Table, which would measure and fit each cell again.
type pen struct {
	*renderer.Blueprint
	format tw.Formatting
}

func newPen(w io.Writer, layout string, widths []int) *pen {
	twwidth.SetCacheCapacity(0) // few cells repeat
	padded, cells := tw.Mapper[int, int]{}, map[int]tw.CellContext{}
	for k, kind := range layout {
		cell := tw.CellContext{
			Align:   tw.AlignLeft,
			Padding: tw.Padding{Right: gutter, Overwrite: true},
			Width:   widths[k] + len(gutter),
		}
		if kind == numberColumn {
			cell.Align = tw.AlignRight
		}
		cells[k], padded[k] = cell, cell.Width
	}
	bare := tw.Rendition{
		Borders:  tw.BorderNone,
		Symbols:  tw.NewSymbols(tw.StyleNone),
		Settings: tw.Settings{Separators: tw.SeparatorsNone, Lines: tw.LinesNone},
	}
	p := &pen{
		renderer.NewBlueprint(bare),
		tw.Formatting{
			Row:              tw.RowContext{Position: tw.Row, Location: tw.LocationMiddle, Current: cells, Widths: padded},
			NormalizedWidths: padded,
		},
	}
	p.Logger(ll.New("").Suspend()) // one that is only disabled still formats every message
	_ = p.Start(w)                 // it only keeps the writer
	return p
}

func (p *pen) draw(texts []string) {
	for k, text := range texts {
		cell := p.format.Row.Current[k]
		cell.Data = text
		p.format.Row.Current[k] = cell
	}
	p.Row(texts, p.format)
}

// trimmer leaves out the spaces at the end of each line.
type trimmer struct {
	to   io.Writer
	line []byte
}

func (t *trimmer) Write(text []byte) (n int, err error) {
	for part := range bytes.Lines(text) {
		t.line = append(t.line, part...)
		if part[len(part)-1] == '\n' && err == nil {
			_, err = t.to.Write(append(bytes.TrimRight(t.line, " \n"), '\n'))
			t.line = t.line[:0]
		}
	}
	return len(text), err
}

// paragraph writes printable text in lines that fit the page.
func (p *Printer) paragraph(text string) {
	p.text(strings.Join(wrap(text, pageWidth), "\n") + "\n")
}

// wrap cuts text into lines of a width, at a space or after a slash if it can.
func wrap(text string, width int) (lines []string) {
	if widthOf(text) <= width {
		return []string{text}
	}
	for {
		used := 0
		end := len(text)
		space := 0
		for at, r := range text {
			if at > 0 && (r == ' ' || text[at-1] == '/') {
				space = at
			}
			used += widthOf(string(r))
			if used > width && at > 0 {
				end = at
				break
			}
		}
		if end == len(text) {
			return append(lines, text)
		}
		if space > 0 {
			end = space
		}
		lines, text = append(lines, strings.TrimRight(text[:end], " ")), strings.TrimLeft(text[end:], " ")
	}
}
