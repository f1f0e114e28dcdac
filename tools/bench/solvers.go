package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/testset"
	"example.com/lpsolve/internal/textio/input"
)

// solver is a command line and how to read its output.
type solver struct {
	name    string
	command []string // with fileArgument for the model
	// The last match of optimum captures the objective of an optimal run; all
	// matches of iterations add up.
	optimum, iterations *regexp.Regexp
}

const fileArgument = "FILE"

func clp(name string, options ...string) solver {
	return solver{name, append([]string{"clp", fileArgument}, options...),
		regexp.MustCompile(`(?m)^Optimal objective (\S+)`), regexp.MustCompile(`(?m)^Optimal objective \S+ - (\d+)`)}
}

func highs(name string, options ...string) solver {
	return solver{name, append([]string{"highs", fileArgument}, options...),
		regexp.MustCompile(`(?s)Model status +: Optimal.*Objective value +: +(\S+)`), regexp.MustCompile(`iterations: (\d+)`)}
}

// glpsol must be told the layout of the file.
func glpsol(name, layout string) solver {
	return solver{name, []string{"glpsol", layout, fileArgument},
		regexp.MustCompile(`obj = +(\S+)[^\n]*\nOPTIMAL LP SOLUTION FOUND`), regexp.MustCompile(`(\d+): obj[^\n]*\nOPTIMAL`)}
}

var peers = []solver{
	clp("clp", "-dualsimplex"),
	clp("clp-nopresolve", "-presolve", "off", "-dualsimplex"),
	clp("clp-barrier", "-barrier"),
	highs("highs"),
	highs("highs-ipx", "--solver", "ipx"),
	highs("highs-hipo", "--solver", "hipo"),
	{
		"highs-mip",
		[]string{"highs", fileArgument},
		regexp.MustCompile(`Status +Optimal\s+Primal bound +(\S+)`),
		regexp.MustCompile(`LP iterations +(\d+)`),
	},
	{"scip", []string{"scip", "-c", "set limits gap 1e-4 read " + fileArgument + " optimize display statistics quit"},
		regexp.MustCompile(`\[(?:optimal solution found|gap limit reached)\]\n.*\n.*\nPrimal Bound +: (\S+)`),
		regexp.MustCompile(`(?m)^  (?:primal|dual|diving/probing) LP *: +\S+ +\d+ +(\d+)`)},
	{"cbc", []string{"cbc", fileArgument, "-ratio", "1e-4", "-solve"},
		regexp.MustCompile(`Optimal solution found.*\s+Objective value: +(\S+)`),
		regexp.MustCompile(`Total iterations: +(\d+)`)},
	glpsol("glpsol", "--mps"),
	glpsol("glpsol-free", "--freemps"),
}

func peerNames() (names []string) {
	for _, p := range peers {
		names = append(names, p.name)
	}
	return names
}

// solversNamed takes a name that is no peer's for a method of lpsolve. It
// leaves out the solvers that are not installed.
func solversNamed(names []string, binary string) (solvers []solver) {
	for _, name := range names {
		command := []string{binary, "solve", fileArgument, "--method", name}
		if method, found := strings.CutSuffix(name, "-nopresolve"); found {
			command = append(command[:4], method, "--presolve", "off")
		}
		if method, found := strings.CutSuffix(name, "-onethread"); found {
			command = append(command[:4], method, "--threads", "1")
		}
		s := solver{name, command,
			regexp.MustCompile(`Status +optimal\nObjective +(\S+)`), regexp.MustCompile(`(?m)^Iterations +(\d+)`)}
		if k := slices.Index(peerNames(), name); k >= 0 {
			s = peers[k]
		}
		path, err := exec.LookPath(s.command[0])
		if err == nil {
			s.command[0], err = filepath.Abs(path)
		}
		if err != nil {
			log.Printf("leaving out %s: %v", name, err)
			continue
		}
		solvers = append(solvers, s)
	}
	return solvers
}

type measurement struct {
	solved     bool
	time       time.Duration // the limit, unless solved
	iterations int
	megabytes  float64
}

func (m measurement) String() string {
	if !m.solved {
		return "miss"
	}
	return fmt.Sprintf("%.3f %7d %4.0f", m.time.Seconds(), m.iterations, m.megabytes)
}

func (s solver) measure(p *testset.Problem, file string, set settings) measurement {
	ctx, cancel := context.WithTimeout(context.Background(), set.limit)
	defer cancel()
	args := slices.Clone(s.command)
	for k := 1; k < len(args); k++ {
		args[k] = strings.ReplaceAll(args[k], fileArgument, file)
	}
	cmd := exec.CommandContext(ctx, args[0], args[1:]...)
	cmd.Dir = filepath.Dir(file) // for the logs that some solvers leave
	start := time.Now()
	output, err := cmd.Output()
	elapsed := time.Since(start)
	m := s.judge(string(output), p, set.tol)
	m.time = elapsed
	if !m.solved || err != nil && (p.Status == model.Optimal || ctx.Err() != nil) { // "infeasible" may have an exit code
		m = measurement{time: set.limit}
	}
	if cmd.ProcessState != nil {
		m.megabytes = peakMemory(cmd.ProcessState)
	}
	return m
}

// infeasible matches that verdict as any of the solvers states it.
var infeasible = regexp.MustCompile(
	`[Ss]tatus[ :]+[Ii]nfeasible|solved \[infeasible\]|Problem (is|proven) infeasible|PrimalInfeasible|NO PRIMAL FEASIBLE`)

// judge reads a solver's output.
func (s solver) judge(output string, p *testset.Problem, tol float64) (m measurement) {
	for _, match := range s.optimum.FindAllStringSubmatch(output, -1) {
		objective, err := strconv.ParseFloat(match[1], 64)
		if err == nil && math.IsNaN(p.Objective) {
			p.Objective = objective
		}
		m.solved = err == nil && p.Error(objective) <= tol
	}
	if p.Status == model.Infeasible {
		m.solved = infeasible.MatchString(output)
	}
	for _, match := range s.iterations.FindAllStringSubmatch(output, -1) {
		count, _ := strconv.Atoi(match[1])
		m.iterations += count
	}
	return m
}

// expand writes the text of a model file, which may be compressed.
func expand(from, to string) error {
	in, err := os.Open(from)
	if err != nil {
		return err
	}
	defer func() { _ = in.Close() }()
	text, err := input.Decode(context.Background(), in)
	if err != nil {
		return err
	}
	out, err := os.Create(to)
	if err != nil {
		return err
	}
	_, err = io.Copy(out, text)
	return errors.Join(err, out.Close())
}
