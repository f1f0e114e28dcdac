package report

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"example.com/lpsolve/internal/experiment"
)

// SavingRow is the test of the efficient search on a file or a random family.
type SavingRow struct {
	Name string
	experiment.Saving
}

// ratios returns those of the pivots after the hand-over, all steps, and time.
func (r SavingRow) ratios() []float64 {
	return []float64{
		r.overAlone(r.After),
		r.overAlone(r.Start + r.Walk + r.After),
		float64(r.SearchTime+1) / float64(r.AloneTime+1),
	}
}

func (r SavingRow) overAlone(count int) float64 { return float64(count+1) / float64(r.Alone+1) }

type savingRecord struct {
	Problem         string  `json:"problem"`
	Problems        int     `json:"problems"`
	Alone           int     `json:"simplex_alone"`
	Walk            int     `json:"search_and_projection"`
	After           int     `json:"simplex_after"`
	AloneSeconds    float64 `json:"simplex_seconds"`
	SearchSeconds   float64 `json:"search_seconds"`
	Start           int     `json:"start"`
	Bisecting       int     `json:"bisecting_steps"`
	AfterStart      int     `json:"simplex_after_start"`
	AfterProjection int     `json:"simplex_after_projection"`
}

// Savings prints the rows; a table adds the ratios and their geometric means.
func (p *Printer) Savings(rows []SavingRow) error {
	if p.format == Table {
		p.savingsTables(rows)
		return p.flush(nil)
	}
	var list []savingRecord
	for _, r := range rows {
		list = append(
			list,
			savingRecord{r.Name, r.Problems, r.Alone, r.Walk, r.After, r.AloneTime.Seconds(), r.SearchTime.Seconds(),
				r.Start, r.Bisecting, r.AfterStart, r.AfterProjection},
		)
	}
	header := []string{
		"problem",
		"problems",
		"simplex_alone",
		"search_and_projection",
		"simplex_after",
		"simplex_seconds",
		"search_seconds",
		"start",
		"bisecting_steps",
		"simplex_after_start",
		"simplex_after_projection",
	}
	return records(p, list, header, func(r savingRecord) []string {
		return slices.Concat(
			[]string{cell(r.Problem)},
			counts(r.Problems, r.Alone, r.Walk, r.After),
			[]string{
				number(r.AloneSeconds).exact(),
				number(r.SearchSeconds).exact(),
			},
			counts(r.Start, r.Bisecting, r.AfterStart, r.AfterProjection),
		)
	})
}

func counts(all ...int) (texts []string) {
	for _, count := range all {
		texts = append(texts, strconv.Itoa(count))
	}
	return texts
}

// nothingSaved is the ratio of pivots above which a part is said to save nothing.
const nothingSaved = 0.97

func (p *Printer) savingsTables(rows []SavingRow) {
	if len(rows) == 0 {
		return
	}
	mean := func(ratio func(SavingRow) float64) (logs float64) {
		for _, r := range rows {
			logs += math.Log(ratio(r))
		}
		return math.Exp(logs / float64(len(rows)))
	}
	table := [][]string{{"Problem", "Alone", "Start", "Walk", "h-c", "After", "Pivots", "Steps", "Time"}}
	for _, r := range rows {
		line := append([]string{ProblemName(r.Name)}, counts(r.Alone, r.Start, r.Walk, r.Bisecting, r.After)...)
		for _, ratio := range r.ratios() {
			line = append(line, fmt.Sprintf("%.2f", ratio))
		}
		table = append(table, line)
	}
	last := []string{"Geometric mean", "", "", "", "", ""}
	for k := range 3 {
		last = append(last, fmt.Sprintf("%.2f", mean(func(r SavingRow) float64 { return r.ratios()[k] })))
	}
	p.table("lrrrrrrrr", append(table, last))

	parts := []float64{1, mean(func(r SavingRow) float64 { return r.overAlone(r.AfterStart) }),
		mean(func(r SavingRow) float64 { return r.overAlone(r.AfterProjection) }),
		mean(func(r SavingRow) float64 { return r.overAlone(r.After) })}
	table = [][]string{{"With", "Pivot ratio", "Pivots saved by it"}}
	for k, name := range []string{"the start", "and the projection", "and the search along h-c"} {
		table = append(table,
			[]string{name, fmt.Sprintf("%.2f", parts[k+1]), percent(math.Round(1000*(parts[k]-parts[k+1]))/1000 + 0)})
	}
	p.section("lrr", table)
	if parts[3] > nothingSaved*parts[2] {
		p.text("\nThe direction h-c saves nothing here.\n")
	}
	p.text(`
Alone: pivots of simplex alone. Walk: steps of search and projection, some of
them along h-c. After: pivots after the hand-over. The last three are ratios to
simplex alone: of After, of all steps and of time, with 1 added to each count.
`)
}
