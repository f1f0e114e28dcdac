package report

import (
	"encoding/json"
	"math"
	"slices"
	"strconv"
	"time"

	"example.com/lpsolve/internal/experiment"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/report/shard"
)

// GrowthRow is the growth experiment's outcome on one problem.
type GrowthRow struct {
	Problem string
	Status  model.Status // Optimal if every run was
	Message string
	experiment.Sample
	Shard *shard.Tag
}

// sampleRecord is a GrowthRow as JSON has it.
type sampleRecord struct {
	Problem   string       `json:"problem"`
	Status    model.Status `json:"status"`
	Message   string       `json:"message"`
	M         int          `json:"m"`
	N         int          `json:"n"`
	Nonzeros  int          `json:"nonzeros"`
	Dimension int          `json:"dimension"`
	Bits      int          `json:"bits"`
	Runs      []runRecord  `json:"runs"`
	Shard     *shard.Tag   `json:"shard,omitempty"`
}

type runRecord struct {
	Method     string       `json:"method"`
	Status     model.Status `json:"status"`
	Iterations int          `json:"iterations"`
	Seconds    number       `json:"seconds"`
}

// ReadGrowthRow returns the row that a shard printed.
func ReadGrowthRow(object []byte) (GrowthRow, error) {
	var r sampleRecord
	err := json.Unmarshal(object, &r)
	sample := experiment.Sample{Rows: r.M, Columns: r.N, Nonzeros: r.Nonzeros, Dimension: r.Dimension, Bits: r.Bits}
	for _, run := range r.Runs {
		took := time.Duration(math.Round(float64(run.Seconds) * float64(time.Second)))
		sample.Runs = append(sample.Runs,
			experiment.Run{Method: run.Method, Status: run.Status, Iterations: run.Iterations, Time: took})
	}
	return GrowthRow{Problem: r.Problem, Status: r.Status, Message: r.Message, Sample: sample}, err
}

// Growth prints a problem's row. A table has only the fits.
func (p *Printer) Growth(row GrowthRow) error {
	r := sampleRecord{
		Problem: row.Problem, Status: row.Status, Message: row.Message, M: row.Rows, N: row.Columns,
		Nonzeros: row.Nonzeros, Dimension: row.Dimension, Bits: row.Bits, Runs: []runRecord{}, Shard: row.Shard,
	}
	for _, run := range row.Runs {
		r.Runs = append(r.Runs, runRecord{run.Method, run.Status, run.Iterations, number(run.Time.Seconds())})
	}
	switch p.format {
	case JSON:
		return p.flush(p.encoder().Encode(r))
	case CSV:
		header := []string{"problem", "m", "n", "nonzeros", "dimension", "bits", "method", "status", "iterations", "seconds"}
		sizes := append([]string{cell(r.Problem)}, counts(r.M, r.N, r.Nonzeros, r.Dimension, r.Bits)...)
		var lines [][]string
		for _, run := range r.Runs {
			lines = append(lines, slices.Concat(sizes,
				[]string{cell(run.Method), string(run.Status), strconv.Itoa(run.Iterations), run.Seconds.exact()}))
		}
		if lines == nil {
			lines = [][]string{slices.Concat(sizes, []string{"", string(r.Status), "", ""})}
		}
		return p.csv(header, lines)
	}
	return nil
}

// fitRecord is an experiment.Growth as JSON has it.
type fitRecord struct {
	Method       string            `json:"method"`
	Solved       int               `json:"solved"`
	Iterations   *lawRecord        `json:"iterations"`
	Seconds      *lawRecord        `json:"seconds"`
	Cuts         *lawRecord        `json:"cuts,omitempty"`
	ShareOfBound number            `json:"share_of_bound,omitempty"`
	Overtaking   *overtakingRecord `json:"time_ratio,omitempty"`
}

type lawRecord struct {
	Factor    number                    `json:"factor"`
	Exponents map[string]estimateRecord `json:"exponents"`
	Explained number                    `json:"r_squared"`
}

type estimateRecord struct {
	Value    number    `json:"value"`
	Interval [2]number `json:"interval"`
}

type overtakingRecord struct {
	Over       string         `json:"over"`
	Nonzeros   [2]int         `json:"nonzeros"`
	AtSmallest estimateRecord `json:"at_smallest"`
	AtLargest  estimateRecord `json:"at_largest"`
	Crossing   estimateRecord `json:"crossing"`
}

func newEstimateRecord(e experiment.Estimate) estimateRecord {
	return estimateRecord{number(e.Value), [2]number{number(e.Low), number(e.High)}}
}

func newLawRecord(law *experiment.PowerLaw, variables ...string) *lawRecord {
	if law == nil {
		return nil
	}
	r := &lawRecord{Factor: number(law.Factor), Exponents: map[string]estimateRecord{}, Explained: number(law.Explained)}
	for k, name := range variables {
		r.Exponents[name] = newEstimateRecord(law.Exponents[k])
	}
	return r
}

func newFitRecord(g experiment.Growth) fitRecord {
	r := fitRecord{
		Method:       g.Method,
		Solved:       len(g.Solved),
		Iterations:   newLawRecord(g.Iterations, "m", "n"),
		Seconds:      newLawRecord(g.Time, "nonzeros"),
		Cuts:         newLawRecord(g.Cuts, "dimension", "bits"),
		ShareOfBound: number(g.ShareOfBound),
	}
	if o := g.Overtaking; o != nil {
		r.Overtaking = &overtakingRecord{
			Over:       o.Over,
			Nonzeros:   [2]int{o.Smallest, o.Largest},
			AtSmallest: newEstimateRecord(o.AtSmallest),
			AtLargest:  newEstimateRecord(o.AtLargest),
			Crossing:   newEstimateRecord(o.Crossing),
		}
	}
	return r
}

// EndGrowth prints the fits to so many problems. CSV has only the problems' rows.
func (p *Printer) EndGrowth(fits []experiment.Growth, problems int) error {
	switch {
	case p.format == CSV || len(fits) == 0:
		return nil
	case p.format == Table:
		p.growthTables(fits, problems)
		return p.flush(nil)
	}
	var last struct {
		Fits []fitRecord `json:"fits"`
	}
	for _, g := range fits {
		last.Fits = append(last.Fits, newFitRecord(g))
	}
	return p.flush(p.encoder().Encode(last))
}
