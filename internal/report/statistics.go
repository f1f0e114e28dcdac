package report

import (
	"strconv"

	"example.com/lpsolve/internal/solver/statistics"
)

// component is what one reduction, propagator, separator or heuristic did, as JSON has it.
type component struct {
	Kind      string  `json:"kind"`
	Name      string  `json:"name"`
	Calls     int     `json:"calls"`
	Successes int     `json:"successes"`
	Work      int64   `json:"work"`
	Seconds   float64 `json:"seconds"`
}

// components returns nil only if there is no sheet.
func components(sheet *statistics.Sheet) []component {
	if sheet == nil {
		return nil
	}
	all := []component{}
	for _, c := range sheet.Counters() {
		all = append(all, component{c.Kind.String(), c.Name, c.Calls, c.Successes, c.Work, c.Time.Seconds()})
	}
	return all
}

// statisticsHeadings has, by kind, the words for a component and for its successes.
var statisticsHeadings = [...][2]string{
	statistics.Reduction:  {"Reduction", "Changes"},
	statistics.Propagator: {"Propagator", "Deductions"},
	statistics.Separator:  {"Separator", "Cuts"},
	statistics.Heuristic:  {"Heuristic", "Incumbents"},
}

// statisticsTables draws a table for each kind of component that was called.
func (p *Printer) statisticsTables(sheet *statistics.Sheet) {
	counters := sheet.Counters()
	if sheet != nil && counters == nil {
		p.text("\nThere are no statistics, since neither presolve nor an integer search ran.\n")
	}
	for kind, heading := range statisticsHeadings {
		rows := [][]string{{heading[0], "Calls", heading[1], "Work", "Time"}}
		for _, c := range counters {
			if c.Kind == statistics.Kind(kind) {
				work := strconv.FormatInt(c.Work, 10)
				rows = append(rows, []string{c.Name, strconv.Itoa(c.Calls), strconv.Itoa(c.Successes), work, duration(c.Time)})
			}
		}
		p.section("lrrrr", rows)
	}
}
