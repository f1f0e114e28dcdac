package report

import (
	"encoding/json"
	"fmt"
	"math"
	"strconv"

	"example.com/lpsolve/internal/experiment"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/report/shard"
)

// Table1Row is the experiment's outcome on one file.
type Table1Row struct {
	File    string
	Status  model.Status // Optimal if every run was
	Message string
	experiment.Tally
	Design experiment.Design
	Shard  *shard.Tag
}

// table1Record is a Table1Row as JSON has it.
type table1Record struct {
	File          string           `json:"file"`
	Status        model.Status     `json:"status"`
	Message       string           `json:"message"`
	M             int              `json:"m"`
	N             int              `json:"n"`
	Runs          int              `json:"runs"`
	OptimalRuns   int              `json:"optimal_runs"`
	DependentRuns int              `json:"dependent_runs"`
	Share         number           `json:"share"`
	Interval      [2]number        `json:"interval"`
	PaperShare    number           `json:"paper_share"`
	Start         experiment.Start `json:"start"`
	Range         float64          `json:"range"`
	Seed          uint64           `json:"seed"`
	Shard         *shard.Tag       `json:"shard,omitempty"`
}

func newTable1Record(row Table1Row) table1Record {
	share, low, high := row.Share()
	if row.Runs == 0 {
		row.Paper = math.NaN()
	}
	return table1Record{
		File:          row.File,
		Status:        row.Status,
		Message:       row.Message,
		M:             row.M,
		N:             row.N,
		Runs:          row.Runs,
		OptimalRuns:   row.Optimal,
		DependentRuns: row.Dependent,
		Share:         number(share),
		Interval:      [2]number{number(low), number(high)},
		PaperShare:    number(row.Paper),
		Start:         row.Design.Start,
		Range:         row.Design.Range,
		Seed:          row.Design.Seed,
		Shard:         row.Shard,
	}
}

// AddShard adds to the row what one shard printed for it.
func (row *Table1Row) AddShard(object []byte) error {
	var r table1Record
	if err := json.Unmarshal(object, &r); err != nil {
		return err
	}
	if row.Status == "" || row.Status == model.Optimal {
		row.File = r.File
		row.Status = r.Status
		row.Message = r.Message
		row.Design = experiment.Design{Seed: r.Seed, Start: r.Start, Range: r.Range}
	}
	if r.Runs > 0 {
		row.M = r.M
		row.N = r.N
		row.Paper = float64(r.PaperShare)
		row.Add(experiment.Tally{Runs: r.Runs, Optimal: r.OptimalRuns, Dependent: r.DependentRuns})
	}
	return nil
}

// Table1 prints a problem's row. A table keeps it until EndTable1.
func (p *Printer) Table1(row Table1Row) error {
	r := newTable1Record(row)
	switch p.format {
	case JSON:
		return p.flush(p.encoder().Encode(r))
	case CSV:
		return p.csv(
			[]string{
				"file",
				"status",
				"m",
				"n",
				"runs",
				"optimal_runs",
				"dependent_runs",
				"share",
				"low",
				"high",
				"paper_share",
				"message",
			},
			[][]string{{cell(r.File), string(r.Status), strconv.Itoa(r.M), strconv.Itoa(r.N), strconv.Itoa(r.Runs),
				strconv.Itoa(r.OptimalRuns), strconv.Itoa(r.DependentRuns), r.Share.exact(), r.Interval[0].exact(),
				r.Interval[1].exact(), r.PaperShare.exact(), cell(r.Message)}},
		)
	}
	return nil
}

// EndTable1 prints the table of all rows with their total.
func (p *Printer) EndTable1(rows []Table1Row) error {
	if p.format != Table {
		return nil
	}
	table := [][]string{{"Problem", "m", "n", "Runs", "Optimal", "Dependent", "Share", "95% interval", "Paper"}}
	add := func(name, m, n string, t experiment.Tally) {
		share, low, high := t.Share()
		table = append(table, []string{name, m, n, strconv.Itoa(t.Runs), strconv.Itoa(t.Optimal), strconv.Itoa(t.Dependent),
			percent(share), fmt.Sprintf("%.1f-%s", 100*low, percent(high)), percent(t.Paper)})
	}
	var total experiment.Tally
	for _, row := range rows {
		if row.Runs > 0 {
			add(ProblemName(row.File), strconv.Itoa(row.M), strconv.Itoa(row.N), row.Tally)
			total.Add(row.Tally)
			total.Paper += row.Paper * float64(row.Runs)
		}
	}
	if total.Runs == 0 {
		return nil
	}
	total.Paper /= float64(total.Runs)
	add("Total", "", "", total)
	p.table("lrrrrrrrr", table)
	p.text("\nDependent: runs that met dependent active rows before the optimum.\n")
	return p.flush(nil)
}

func percent(share float64) string {
	if math.IsNaN(share) {
		return "-"
	}
	return fmt.Sprintf("%.1f%%", 100*share)
}
