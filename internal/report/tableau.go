package report

import (
	"fmt"
	"io"
	"math/big"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"example.com/lpsolve/internal/analysis"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/solver/method"
)

// Tableaux prints the tableau of each basis that a simplex method reaches.
type Tableaux struct {
	printer *Printer
	tableau *analysis.Tableau
	names   []string
	shown   *model.Basis // the last one
}

// NewTableaux returns the printer of m's tableaux, for which analysis.HasTableau must hold.
func NewTableaux(w io.Writer, m *model.Model) *Tableaux {
	return &Tableaux{printer: NewPrinter(w, Table), tableau: analysis.NewTableau(m), names: variableNames(m)}
}

// Step prints the tableau after a pivot, and first the one before it unless that was the last to be shown.
func (t *Tableaux) Step(s method.Step) {
	c := s.Change
	if c == nil || c.After == nil {
		return
	}
	t.Show(fmt.Sprintf("Before iteration %d", s.Iteration), c.Before)
	t.Show(fmt.Sprintf("Iteration %d, in %s: %s", s.Iteration, s.Phase, describeChange(c, t.names)), c.After)
}

// Show prints the tableau of a basis under a title, unless that was the last to be shown.
func (t *Tableaux) Show(title string, b *model.Basis) {
	if b == nil || reflect.DeepEqual(b, t.shown) {
		return
	}
	t.shown = b
	t.tableau.MoveTo(b)
	values, objective := t.tableau.Values()

	write := numberStyle(slices.Concat(slices.Concat(t.tableau.Rows...), t.tableau.Costs, values))
	p := t.printer
	p.paragraph(Printable(title))
	for _, block := range inBlocks(t.cells(values, objective, write)) {
		p.section("l"+strings.Repeat("r", len(block[0])-1), block)
	}
	var away []string
	for k, v := range values {
		if v.Sign() != 0 && !slices.Contains(t.tableau.Basic, k) {
			away = append(away, t.names[k]+" = "+write(v))
		}
	}
	if away != nil {
		p.text("\n")
		p.paragraph(Printable("Nonbasic, and not at 0: " + strings.Join(away, ", ")))
	}
	p.text("\n")
	_ = p.flush(nil) // a lost log does not spoil the solve
}

// cells returns the heading, a row for each basic variable, and that of the reduced costs and the objective.
func (t *Tableaux) cells(values []*big.Rat, objective *big.Rat, write func(*big.Rat) string) [][]string {
	row := func(name string, entries []*big.Rat, value *big.Rat) []string {
		cells := []string{name}
		for _, entry := range entries[:len(values)] {
			cells = append(cells, write(entry))
		}
		return append(cells, write(value))
	}
	rows := [][]string{slices.Concat([]string{"Basis"}, t.names, []string{"Value"})}
	for i, k := range t.tableau.Basic {
		rows = append(rows, row(t.names[k], t.tableau.Rows[i], values[k]))
	}
	return append(rows, row("Objective", t.tableau.Costs, objective))
}

// inBlocks cuts a wide table into ones that fit the page, each with the first column.
func inBlocks(rows [][]string) (blocks [][][]string) {
	widths := make([]int, len(rows[0]))
	for _, row := range rows {
		for k, cell := range row {
			widths[k] = max(widths[k], widthOf(Printable(cell)))
		}
	}
	for from, to := 1, 1; from < len(widths); from = to {
		for used := widths[0]; to < len(widths) && (to == from || used+len(gutter)+widths[to] <= pageWidth); to++ {
			used += len(gutter) + widths[to]
		}
		var block [][]string
		for _, row := range rows {
			block = append(block, slices.Concat(row[:1], row[from:to]))
		}
		blocks = append(blocks, block)
	}
	return blocks
}

// numberStyle writes fractions if all the numbers are short that way, and else rounded decimals.
func numberStyle(all []*big.Rat) func(*big.Rat) string {
	const longest, digits = 9, 6
	if !slices.ContainsFunc(all, func(v *big.Rat) bool { return len(v.RatString()) > longest }) {
		return (*big.Rat).RatString
	}
	return func(v *big.Rat) string {
		rounded, _ := v.Float64()
		return strconv.FormatFloat(rounded, 'g', digits, 64)
	}
}
