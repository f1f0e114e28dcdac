// Command bench times lpsolve beside other solvers on a folder of problems.
//
// Each solver gets the same uncompressed file and is timed as a whole process.
// Runs are interleaved, so that a noisy machine slows all alike. A run that
// does not end with the known answer is charged the time limit. Where no optimum
// is known, the first optimum that a solver states is taken for it.
package main

import (
	"flag"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"

	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/testset"
)

type settings struct {
	limit   time.Duration
	repeats int
	tol     float64
	profile string
	seed    uint64
}

func main() {
	log.SetFlags(0)
	log.SetPrefix("bench: ")
	var s settings
	dir := flag.String("set", "netlib/data/netlib",
		"a folder of netlib problems, or of any with an expected.tsv, or \""+generatedSet+"\" for integer models")
	only := flag.String("only", "", "a regular expression that the problems' names must match")
	names := flag.String("solvers", "auto,highs,highs-ipx,clp,glpsol",
		"a list of lpsolve's methods, each maybe with -nopresolve or -onethread, and of "+strings.Join(peerNames(), ", "))
	binary := flag.String("lpsolve", "./lpsolve", "the binary to time")
	flag.DurationVar(&s.limit, "limit", time.Minute, "time limit of a run")
	flag.IntVar(&s.repeats, "repeats", 3, "runs of each solver on each problem; the median counts")
	flag.Float64Var(&s.tol, "tol", 1e-6, "relative error allowed in an objective")
	flag.StringVar(&s.profile, "profile", "", "draw a performance profile in this SVG `file`")
	flag.Float64Var(&shift, "shift", shift, "seconds added to each time in the geometric mean")
	flag.Uint64Var(&s.seed, "seed", 1, "of the generated models")
	flag.Parse()
	if err := run(*dir, *only, solversNamed(strings.Split(*names, ","), *binary), s); err != nil {
		log.Fatal(err)
	}
}

func run(dir, only string, solvers []solver, s settings) error {
	scratch, err := os.MkdirTemp("", "bench")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(scratch) }()
	var problems []testset.Problem
	if dir == generatedSet {
		problems, err = writeGenerated(scratch, s.seed)
	} else {
		problems, err = testset.List(dir)
	}
	if err != nil {
		return err
	}
	pattern, err := regexp.Compile(only)
	if err != nil {
		return err
	}
	problems = slices.DeleteFunc(problems, func(p testset.Problem) bool {
		return p.Status != model.Optimal && p.Status != model.Infeasible || !pattern.MatchString(p.Name)
	})
	if len(problems) == 0 || len(solvers) == 0 || s.repeats < 1 {
		return fmt.Errorf("nothing to run: %d problems with a known answer, %d solvers, %d repeats", len(problems),
			len(solvers), s.repeats)
	}

	fmt.Printf("%-12s", "s, its, MB")
	for _, sol := range solvers {
		fmt.Printf(" %20s", sol.name)
	}
	fmt.Println()
	all := make([][]measurement, len(solvers))
	for _, p := range problems {
		file := filepath.Join(scratch, "model.mps")
		if err := expand(p.Path, file); err != nil {
			return err
		}
		fmt.Printf("%-12s", p.Name)
		for k, m := range race(solvers, p, file, s) {
			all[k] = append(all[k], m)
			fmt.Printf(" %20s", m)
		}
		fmt.Println()
	}
	summarize(problems, solvers, all)
	if s.profile == "" {
		return nil
	}
	return drawProfile(s.profile, filepath.Base(dir), solvers, all)
}

// race runs the solvers in turn, several times, and returns each one's median.
// A solver that has missed is not run again.
func race(solvers []solver, p testset.Problem, file string, s settings) []measurement {
	runs := make([][]measurement, len(solvers))
	for round := range s.repeats {
		for turn := range solvers {
			k := (turn + round) % len(solvers)
			if round == 0 || runs[k][0].solved {
				runs[k] = append(runs[k], solvers[k].measure(&p, file, s))
			}
		}
	}
	medians := make([]measurement, len(solvers))
	for k, r := range runs {
		slices.SortFunc(r, func(a, b measurement) int { return int(a.time - b.time) })
		medians[k] = r[len(r)/2]
	}
	return medians
}
