package report

import (
	"fmt"
	"strconv"

	"example.com/lpsolve/internal/experiment"
	"example.com/lpsolve/internal/model"
)

// records prints a line of JSON for each record, or the same as rows of CSV.
func records[T factoringRecord | cubeRecord | savingRecord](
	p *Printer, all []T, header []string, row func(T) []string,
) (err error) {
	for k := 0; k < len(all) && err == nil; k++ {
		if p.format == JSON {
			err = p.flush(p.encoder().Encode(all[k]))
		} else {
			err = p.csv(header, [][]string{row(all[k])})
		}
	}
	return err
}

type factoringRecord struct {
	N             int    `json:"n"`
	Way           string `json:"factors"`
	Operations    int64  `json:"operations"`
	Paper         number `json:"paper_operations"`
	Orthogonality number `json:"orthogonality_loss"`
	Drift         number `json:"drift"`
}

// Factorings prints the cost and the accuracy of the ways to project.
func (p *Printer) Factorings(all []experiment.Factoring) error {
	var list []factoringRecord
	table := [][]string{{"n", "Factors", "Operations", "Over n³", "Paper", "Orthogonality lost", "Drift"}}
	for _, f := range all {
		r := factoringRecord{f.N, f.Way, f.Operations, number(f.Paper), number(f.Orthogonality), number(f.Drift)}
		line := []string{
			strconv.Itoa(f.N),
			f.Way,
			strconv.FormatInt(f.Operations, 10),
			fmt.Sprintf("%.2f", float64(f.Operations)/float64(f.N*f.N*f.N)),
			"",
			"broke down",
			"",
		}
		if r.Paper.finite() {
			line[4] = fmt.Sprintf("%.0f", f.Paper)
		}
		if r.Orthogonality.finite() {
			line[5], line[6] = fmt.Sprintf("%.0e", f.Orthogonality), fmt.Sprintf("%.0e", f.Drift)
		}
		list, table = append(list, r), append(table, line)
	}
	if p.format == Table {
		p.table("rlrrrrr", table)
		return p.flush(nil)
	}
	return records(
		p,
		list,
		[]string{"n", "factors", "operations", "paper_operations", "orthogonality_loss", "drift"},
		func(r factoringRecord) []string {
			return []string{
				strconv.Itoa(r.N),
				r.Way,
				strconv.FormatInt(r.Operations, 10),
				r.Paper.exact(),
				r.Orthogonality.exact(),
				r.Drift.exact(),
			}
		},
	)
}

type cubeRecord struct {
	N          int          `json:"n"`
	Method     string       `json:"method"`
	Status     model.Status `json:"status"`
	Iterations int          `json:"iterations"`
}

// Cubes prints the iterations of each method on each Klee-Minty cube.
func (p *Printer) Cubes(cubes []experiment.Cube) error {
	var list []cubeRecord
	table, layout := [][]string{{"n"}}, "r"
	for _, runner := range experiment.CubeRunners {
		table[0], layout = append(table[0], runner.Name), layout+"r"
	}
	for _, cube := range cubes {
		line := []string{strconv.Itoa(cube.N)}
		for k, r := range cube.Results {
			list = append(list, cubeRecord{cube.N, experiment.CubeRunners[k].Name, r.Status, r.Iterations})
			line = append(line, strconv.Itoa(r.Iterations))
			if r.Status != model.Optimal {
				line[k+1] = string(r.Status)
			}
		}
		table = append(table, line)
	}
	if p.format == Table {
		p.table(layout, table)
		return p.flush(nil)
	}
	return records(p, list, []string{"n", "method", "status", "iterations"}, func(r cubeRecord) []string {
		return []string{strconv.Itoa(r.N), r.Method, string(r.Status), strconv.Itoa(r.Iterations)}
	})
}
