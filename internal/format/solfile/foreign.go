package solfile

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/textio/input"
)

// entry is a line of another solver's file about a row or a column. NaN is a number that it leaves out.
type entry struct {
	isRow       bool
	name        string // if the file has none, number counts from 1
	number      int
	value, dual float64
}

// foreign gathers the solution file of another solver.
type foreign struct {
	*reader
	line      func(line string) error
	entries   []entry
	optimal   bool // the file says so
	sparse    bool // it leaves out zeros
	ended     bool // its last line has come, or it has none
	inRows    bool
	inDuals   bool
	ignoring  bool
	pending   string // a name that has a line to itself
	extraRows int    // the objective, if it is listed among the rows
	xml       []byte
}

// foreignFrom returns a reader for the file that starts with this line, or nil if it is no solver's.
func (r *reader) foreignFrom(first string) *foreign {
	f := &foreign{reader: r, ended: true}
	switch {
	case first == "Model status":
		r.Source = "HiGHS"
		r.Digits = 12
		f.line = f.highs
	case first == "Columns":
		r.Source = "HiGHS"
		r.Digits = 6
		f.line = f.highsTable
		f.ended = false
	case strings.HasPrefix(first, "c Problem:") || strings.HasPrefix(first, "s bas "):
		r.Source = "GLPK"
		r.Digits = 12
		f.line = f.glpk
		f.ended = false
	case strings.HasPrefix(first, "Problem:"):
		r.Source = "GLPK"
		r.Digits = 6
		f.line = f.glpkReport
		f.ended = false
	case strings.Contains(first, " - objective value"):
		r.Source = "Clp or CBC"
		r.Digits = 8
		f.line = f.coin
		f.sparse = true
	case strings.Contains(first, " - objective ") || r.isNumberedValue(first):
		r.Source = "Clp or CBC"
		r.Digits = 8
		f.line = f.coinStart
		f.sparse = true
	case strings.HasPrefix(first, "<?xml") || strings.HasPrefix(first, "<CPLEXSolution"):
		r.Source = "CPLEX"
		r.Digits = 12
		f.line = f.gatherXML
		f.sparse = true
	case strings.HasPrefix(first, "Primal solution (name, value)"):
		r.Source = "SoPlex"
		r.Digits = 8
		f.line = f.soplex
		f.sparse = true
		f.ended = false
	default:
		return nil
	}
	r.Objective = math.NaN()
	return f
}

// mostGone is how many more entries a start may have, for what has left the model since.
const mostGone = 1_000_000

// add records an entry, whose texts are numbers or empty.
func (f *foreign) add(e entry, value, dual string) (err error) {
	const mostPerName = 2 // HiGHS lists values and duals apart
	most := mostPerName * (f.model.Rows() + f.model.Cols() + 1)
	if f.isStart {
		most += mostGone
	}
	if len(f.entries) > most {
		return errors.New("the file lists more rows and columns than the model has")
	}
	e.isRow = f.inRows
	e.value, err = f.number(value)
	if err == nil {
		e.dual, err = f.number(dual)
	}
	f.entries = append(f.entries, e)
	f.lines.Progress()
	return err
}

func (f *foreign) number(text string) (float64, error) {
	if text == "" {
		return math.NaN(), nil
	}
	f.Digits = max(f.Digits, significant(text))
	return finite(text)
}

func finite(text string) (float64, error) {
	v, ok := input.ParseNumber([]byte(text))
	if !ok {
		v, _, ok = input.ParseFraction([]byte(text))
	}
	if !ok || math.IsInf(v, 0) {
		return 0, fmt.Errorf("found %s; expected a finite decimal number", quote(text))
	}
	return v, nil
}

// highs reads HiGHS's default style: the values, then the duals, then the basis.
func (f *foreign) highs(line string) (err error) {
	words := strings.Fields(line)
	last := words[len(words)-1]
	switch {
	case f.ignoring:
	case words[0] == "#" && len(words) > 1:
		f.inRows = words[1] == "Rows"
		f.inDuals = f.inDuals || words[1] == "Dual"
		f.ignoring = words[1] == "Basis"
		f.sparse = f.sparse || words[1] == "Columns" && (last[0] == '-' || last == "0")
		f.pending = words[1]
	case f.pending != "Rows" && f.pending != "Columns":
		f.optimal = f.optimal || words[0] == "Optimal"
		if words[0] == "Objective" {
			f.Objective, err = finite(last)
		}
	case len(words) < 2 || f.sparse && len(words) < 3:
		return errors.New("expected a name and a value")
	case f.sparse:
		return f.add(entry{name: strings.Join(words[:len(words)-2], " ")}, words[len(words)-2], "")
	case f.inDuals:
		return f.add(entry{name: strings.Join(words[:len(words)-1], " ")}, "", last)
	default:
		return f.add(entry{name: strings.Join(words[:len(words)-1], " ")}, last, "")
	}
	return err
}

// highsTable reads "index [status] lower upper primal [dual] [type] name".
func (f *foreign) highsTable(line string) (err error) {
	words := strings.Fields(line)
	switch words[0] {
	case "Columns", "Rows":
		f.inRows = words[0] == "Rows"
	case "Index":
	case "Model":
		f.optimal, f.ended = strings.HasSuffix(line, "Optimal"), true
	case "Objective":
		f.Objective, err = finite(words[len(words)-1])
	default:
		numbers := slices.DeleteFunc(words[min(1, len(words)-1):len(words)-1],
			func(w string) bool { _, ok := input.ParseNumber([]byte(w)); return !ok })
		if len(numbers) < 3 {
			return errors.New("expected bounds, a value and a name")
		}
		_, name := cutLast(line)
		return f.add(entry{name: name}, numbers[2], append(slices.Clone(numbers), "")[3])
	}
	return err
}

func cutLast(line string) (rest, last string) {
	line = strings.TrimSpace(line)
	at := strings.LastIndexAny(line, " \t")
	return strings.TrimSpace(line[:at+1]), line[at+1:]
}

// glpk reads what glpsol -w writes. It has numbers for names.
func (f *foreign) glpk(line string) (err error) {
	words := strings.Fields(line)
	switch {
	case words[0] == "c":
	case words[0] == "e":
		f.ended = true
	case words[0] == "s" && len(words) >= 6:
		rows, _ := strconv.Atoi(words[2])
		f.extraRows = rows - f.model.Rows()
		f.optimal = words[4] == "o" || words[1] == "bas" && words[4] == "f" && words[5] == "f"
		f.Objective, err = finite(words[len(words)-1])
	case (words[0] == "i" || words[0] == "j") && len(words) >= 3:
		f.inRows = words[0] == "i"
		number, _ := strconv.Atoi(words[1])
		numbers := words[max(2, len(words)-2):]
		if !f.inRows || f.extraRows == 0 || f.extraRows == 1 {
			return f.add(entry{number: number}, numbers[0], append(numbers, "")[1])
		}
	default:
		return errors.New("expected a line of GLPK's solution format")
	}
	return err
}

// dropObjectiveRow takes the objective out of the numbered rows. GLPK lists it first and HiGHS
// last, so it goes by which way the other rows' values fit the columns'.
func (f *foreign) dropObjectiveRow() {
	x := make([]float64, f.model.Cols())
	for _, e := range f.entries {
		if !e.isRow && e.number >= 1 && e.number <= len(x) {
			x[e.number-1] = e.value
		}
	}
	activities := f.model.Activity(x)
	misfit := func(rowsBefore int) (sum float64) {
		for _, e := range f.entries {
			if i := e.number - 1 - rowsBefore; e.isRow && i >= 0 && i < len(activities) {
				sum += math.Abs(e.value - activities[i])
			}
		}
		return sum
	}
	objective, rowsBefore := 1, 1
	if misfit(0) < misfit(1) {
		objective, rowsBefore = len(activities)+1, 0
	}
	f.entries = slices.DeleteFunc(f.entries, func(e entry) bool { return e.isRow && e.number == objective })
	for k := range f.entries {
		if f.entries[k].isRow {
			f.entries[k].number -= rowsBefore
		}
	}
}

// glpkReport reads what glpsol -o writes. Its fields are in fixed columns.
func (f *foreign) glpkReport(line string) error {
	words := strings.Fields(line)
	_, notNumbered := strconv.Atoi(words[0])
	switch {
	case f.ended:
		return nil
	case f.pending != "":
	case words[0] == "No.":
		f.inRows, f.inDuals = strings.Contains(line, "Row name"), strings.Contains(line, "Marginal")
		return nil
	case notNumbered != nil:
		f.optimal = f.optimal || words[0] == "Status:" && strings.HasSuffix(line, "OPTIMAL")
		f.ended = strings.HasSuffix(line, "conditions:") || line == "End of output"
		return nil
	case len(words) == 2:
		f.pending = words[1]
		return nil
	}
	line += strings.Repeat(" ", 78)
	name := strings.TrimSpace(f.pending + line[7:19])
	dual := strings.TrimSpace(line[65:78])
	if f.inDuals && (dual == "" || dual == "< eps") {
		dual = "0"
	}
	f.pending = ""
	return f.add(entry{name: name}, strings.TrimSpace(line[23:36]), dual)
}

// coin reads "index name value dual". If the index starts again, what came before were the rows.
func (f *foreign) coin(line string) (err error) {
	words := strings.Fields(strings.TrimPrefix(strings.TrimSpace(line), "**"))
	if len(f.entries) == 0 && strings.Contains(line, " - objective value") {
		f.optimal = strings.HasPrefix(line, "Optimal")
		f.Objective, err = finite(words[len(words)-1])
		return err
	}
	if len(words) == 3 {
		return f.coinStart(line)
	}
	if len(words) < 4 {
		return errors.New("expected a number, a name, a value and a dual")
	}
	number, _ := strconv.Atoi(words[0])
	if n := len(f.entries); n > 0 && number <= f.entries[n-1].number && !f.entries[0].isRow {
		for k := range f.entries {
			f.entries[k].isRow = true
		}
	}
	return f.add(entry{number: number, name: strings.Join(words[1:len(words)-2], " ")}, words[len(words)-2],
		words[len(words)-1])
}

// soplex reads the file of -x, and that of -y if it follows.
func (f *foreign) soplex(line string) error {
	name, number := cutLast(line)
	switch {
	case strings.HasSuffix(line, "(name, value):"):
		f.inRows = strings.HasPrefix(line, "Dual")
		f.inDuals = !strings.HasPrefix(line, "Primal")
		f.ended = false
		f.optimal = f.optimal || f.inRows
	case strings.HasPrefix(line, "All other "):
		f.ended = true
	case f.inDuals:
		return f.add(entry{name: name}, "", number)
	default:
		return f.add(entry{name: name}, number, "")
	}
	return nil
}

// locate returns the place in the model of an entry's row or column.
func (f *foreign) locate(e entry) (int, error) {
	kind := "column"
	index := f.cols
	count := f.model.Cols()
	if e.isRow {
		kind = "row"
		index = f.rows
		count = f.model.Rows()
	}
	k, known := index[e.name]
	switch {
	case e.name == "" && (e.number < 1 || e.number > count):
		return 0, fmt.Errorf("the model has no %s number %d", kind, e.number)
	case e.name == "":
		return e.number - 1, nil
	case !known && e.isRow:
		return -1, nil // the objective, another free row, or one that the solver named
	case !known && f.isStart:
		f.noteUnknownName(e.name)
		return -1, nil
	case !known:
		return 0, fmt.Errorf("%s is not a column of the model", quote(e.name))
	}
	return k, nil
}

// complete turns the entries into a claim: of an optimum if every row has a dual.
func (f *foreign) complete() error {
	m := f.model
	if !f.ended {
		return fmt.Errorf("the file ends sooner than those of %s do, so part of it may be missing", f.Source)
	}
	if f.extraRows == 1 {
		f.dropObjectiveRow()
	}
	if f.xml != nil {
		if err := f.readXML(); err != nil {
			return err
		}
	}
	f.X = model.Fill(m.Cols(), math.NaN())
	f.ReducedCosts = model.Fill(m.Cols(), math.NaN())
	f.Activities = model.Fill(m.Rows(), math.NaN())
	duals := model.Fill(m.Rows(), math.NaN())
	for _, e := range f.entries {
		k, err := f.locate(e)
		if err != nil {
			return err
		}
		to := [][]float64{f.X, f.ReducedCosts}
		if e.isRow {
			to = [][]float64{f.Activities, duals}
		}
		for t, v := range []float64{e.value, e.dual} {
			if k < 0 || math.IsNaN(v) {
				continue
			}
			if !math.IsNaN(to[t][k]) {
				return fmt.Errorf("%s comes a second time; expected it once", quote(e.name))
			}
			to[t][k] = v
		}
	}
	for j, v := range f.X {
		f.listed[j] = !math.IsNaN(v)
	}
	f.Unlisted = zeroMissing(f.X)
	if f.Unlisted > 0 && !f.sparse && (!f.isStart || f.Unlisted == m.Cols() && f.UnknownNames == nil) {
		return fmt.Errorf("the file has values for %d of the model's %d columns; expected a whole solution",
			m.Cols()-f.Unlisted, m.Cols())
	}
	missing := zeroMissing(duals)
	if f.optimal && (missing == 0 && m.Rows() > 0 || f.inDuals && f.sparse) {
		f.Status, f.Y = model.Optimal, duals
	}
	f.stated, f.statedDigits = f.Objective, f.Digits
	if math.IsNaN(f.Objective) {
		f.Objective = m.Objective(f.X)
	}
	return nil
}

func zeroMissing(values []float64) (count int) {
	for k, v := range values {
		if math.IsNaN(v) {
			values[k] = 0
			count++
		}
	}
	return count
}
