// Package testset lists folders of problems with known answers, for tests and
// benchmarks. Its own folders hold tiny files on points of the formats and on
// pitfalls; they are model-written and their answers model-labelled.
package testset

import (
	"encoding/csv"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/netlib"
)

// Problem is a file and its answer.
type Problem struct {
	Name, Path string
	Status     model.Status
	Objective  float64
	Columns    int // 0 if not listed
	Note       string
}

// Error returns how far objective is from the answer, relative to max(1, |answer|).
func (p Problem) Error(objective float64) float64 {
	return math.Abs(objective-p.Objective) / max(1, math.Abs(p.Objective))
}

// List returns the problems in dir by its expected.tsv, or if it has none,
// those of the netlib catalogue that are there.
func List(dir string) ([]Problem, error) {
	text, err := os.ReadFile(filepath.Join(dir, "expected.tsv"))
	if errors.Is(err, os.ErrNotExist) {
		return listNetlib(dir)
	}
	if err != nil {
		return nil, err
	}
	reader := csv.NewReader(strings.NewReader(string(text)))
	reader.Comma, reader.LazyQuotes = '\t', true
	table, err := reader.ReadAll()
	if err != nil || len(table) < 2 {
		return nil, errors.Join(fmt.Errorf("%s has no usable expected.tsv", dir), err)
	}
	var problems []Problem
	for _, row := range table[1:] {
		var p Problem
		for k, field := range row {
			switch column := table[0][k]; {
			case field == "":
			case column == "file":
				p.Name, p.Path = trimExtensions(field), filepath.Join(dir, field)
			case column == "status":
				p.Status = model.Status(field)
			case column == "objective":
				p.Objective, err = strconv.ParseFloat(field, 64)
			case column == "columns":
				p.Columns, err = strconv.Atoi(field)
			case column == "note":
				p.Note = field
			}
			if err != nil {
				return nil, fmt.Errorf("%s: expected.tsv: %w", dir, err)
			}
		}
		problems = append(problems, p)
	}
	return problems, nil
}

func trimExtensions(file string) string {
	for _, extension := range []string{".gz", ".bz2", ".mps", ".qps"} {
		file = strings.TrimSuffix(file, extension)
	}
	return file
}

func listNetlib(dir string) (problems []Problem, err error) {
	for _, p := range netlib.Problems() {
		path := filepath.Join(dir, p.File())
		if _, err := os.Stat(path); err == nil {
			problems = append(problems,
				Problem{Name: p.Name, Path: path, Status: model.Optimal, Objective: p.Optimum, Columns: p.Columns})
		}
	}
	if problems == nil {
		return nil, fmt.Errorf("%s has neither an expected.tsv nor netlib problems", dir)
	}
	return problems, nil
}
