//go:build unix

package main

import (
	"bytes"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"example.com/lpsolve/internal/experiment/generate"
	"example.com/lpsolve/internal/format"
	"example.com/lpsolve/internal/linalg/sparse"
	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/testset"
)

var bakery = filepath.Join(testset.Root(), "examples", "bakery.mps")

// process is a run of the command, with its two outputs in one text.
type process struct {
	*exec.Cmd
	out bytes.Buffer
}

func newProcess(args ...string) *process {
	p := &process{Cmd: exec.Command(args[0], args[1:]...)}
	p.Stdout, p.Stderr = &p.out, &p.out
	return p
}

// expect waits for the process, and checks its exit code and that it says each text.
func (p *process) expect(t *testing.T, code int, texts ...string) {
	t.Helper()
	if p.Process == nil {
		must(t, p.Start())
	}
	_ = p.Wait()
	for _, text := range texts {
		if p.ProcessState.ExitCode() != code || !strings.Contains(p.out.String(), text) {
			t.Errorf("%v: exit code %d, want %d and %q in\n%.2000s", p.Args, p.ProcessState.ExitCode(), code, text, &p.out)
		}
	}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestSignalsEndAWaitForInput(t *testing.T) {
	for _, c := range []struct {
		args   []string
		filler string
	}{{[]string{"solve", "--format", "json", "-"}, "* comment\n"}, {[]string{"check", "--format", "json", bakery, "-"}, "# comment\n"}, {[]string{"merge", "-"}, "         \n"}} {
		for _, signal := range []os.Signal{os.Interrupt, syscall.SIGTERM} {
			p := newProcess(append([]string{"lpsolve"}, c.args...)...)
			in, err := p.StdinPipe()
			must(t, err)
			must(t, p.Start())
			// More than a pipe holds: once it is written, the command is reading.
			_, err = in.Write(bytes.Repeat([]byte(c.filler), 1<<17))
			must(t, err)
			must(t, p.Process.Signal(signal))
			p.expect(t, 130, "interrupted")
		}
	}
}

func TestLimitsEndAWaitOnAFIFO(t *testing.T) {
	fifo := filepath.Join(t.TempDir(), "fifo")
	must(t, syscall.Mkfifo(fifo, 0o600))
	newProcess("lpsolve", "solve", "--time-limit", "1", "--read-basis", fifo, bakery).expect(
		t,
		12,
		"time limit while reading",
	)
	newProcess("lpsolve", "solve", "--time-limit", "1", "--solution", fifo, bakery).expect(
		t,
		12,
		"while waiting for its reader",
		"748",
	)

	p := newProcess("lpsolve", "solve", "--read-basis", fifo, bakery)
	must(t, p.Start())
	silent, err := os.OpenFile(fifo, os.O_WRONLY, 0) // it returns once the command has opened it
	must(t, err)
	defer func() { _ = silent.Close() }()
	must(t, p.Process.Signal(syscall.SIGTERM))
	p.expect(t, 130, "interrupted")
}

func TestALinkToStandardOutputKeepsTheLog(t *testing.T) {
	dir := t.TempDir()
	must(t, os.Symlink("/dev/stdout", filepath.Join(dir, "link")))
	for _, command := range []string{"link >>log", "/dev/stdout >>log", "log >>log", "/dev/stderr 2>>log", "/dev/fd/3 3>>log"} {
		p := newProcess("sh", "-c", `echo earlier >log; lpsolve solve "$0" --solution `+command+`; cat log`, bakery)
		p.Dir = dir
		p.expect(t, 0, "earlier\nlpsolve-solution 1\n", "Objective")
	}
}

func saved(t *testing.T, m *model.Model) string {
	path := filepath.Join(t.TempDir(), "m.mps")
	_, err := format.WriteFile(t.Context(), path, generate.Named(m), format.Free)
	must(t, err)
	return path
}

// scattered returns a covering LP that the simplex method finds easy, and whose normal
// equations fill in completely. With curved, it is a QP.
func scattered(rows int, curved bool) *model.Model {
	r := rand.New(rand.NewPCG(1, 1))
	m := &model.Model{A: sparse.NewMatrix(rows), RowLower: model.Fill(rows, 1), RowUpper: model.Fill(rows, model.Inf)}
	q := map[[2]int]float64{}
	for j := range 3 * rows {
		m.A.Push(j%rows, 1)
		if j < rows {
			m.Cost = append(m.Cost, 1+r.Float64())
		} else {
			for k := range 3 {
				m.A.Push((j+1+k*rows/3+r.IntN(rows/3-1))%rows, 1)
			}
			m.Cost = append(m.Cost, 7+r.Float64())
		}
		m.A.EndCol()
		q[[2]int{j, j}] = 1
	}
	m.ColLower, m.ColUpper = make([]float64, m.Cols()), model.Fill(m.Cols(), 5)
	if curved {
		m.Q = sparse.Symmetric(m.Cols(), q)
	}
	return m
}

func TestMemoryLimit(t *testing.T) {
	lp, qp := saved(t, scattered(20000, false)), saved(t, scattered(20000, true))
	solve := func(args ...string) *process {
		return newProcess(append([]string{"lpsolve", "solve", "--presolve", "off"}, args...)...)
	}
	solve("--memory-limit", "200MiB", "--method", "barrier", lp).expect(t, 12, "limit of 200 MiB", "needs at")
	solve("--memory-limit", "200MiB", qp).expect(t, 12, "limit of 200 MiB")
	solve("--memory-limit", "200MiB", lp).expect(t, 0, "dual")
	solve("--memory-limit", "200MiB", "--threads", "1", lp).expect(t, 0, "dual")
	solve("--memory-limit", "2MB", lp).expect(t, 12, "while reading")
	solve("--memory-limit", "50MB", "--method", "gpm", "--factors", "dense", saved(t, scattered(1500, false))).expect(
		t,
		12,
		"needs at",
	)
	solve("--memory-limit", "lots", lp).expect(t, 1, "such as 500MiB")
	if _, err := os.Stat("/proc/self/status"); err == nil {
		newProcess("sh", "-c", `ulimit -v 2000000; exec lpsolve solve "$0"`, qp).expect(t, 12, "memory limit")
	}
}

func TestShardScriptKeepsNamesAndPlots(t *testing.T) {
	testset.Run(t, "parallel", "--version")
	dir, script := t.TempDir(), filepath.Join(testset.Root(), "examples", "parallel.sh")
	text, err := os.ReadFile(bakery)
	must(t, err)
	names := []string{"a{1}.mps", "{}{.} {=$_=} 'b'.mps", ":::"}
	for _, name := range names {
		must(t, os.WriteFile(filepath.Join(dir, name), text, 0o600))
	}
	run := func(args ...string) *process {
		p := newProcess(append(append([]string{script, "2"}, args...), names...)...)
		p.Dir, p.Env = dir, append(os.Environ(), "HOME="+dir)
		return p
	}
	run("solve", "--plot", "each.svg").expect(t, 0, names...)
	run("experiment", "table1", "--runs", "4", "--plot=all.svg").expect(t, 0, names...)
	if plots, _ := filepath.Glob(filepath.Join(dir, "*.svg")); len(plots) != 3 {
		t.Errorf("the plots are %v; want one for each shard of solve, and one for the experiment", plots)
	}
}

// The exact proof of a dense model takes minutes, and its solve from the optimal basis a moment.
func TestALimitInTheExactProofKeepsTheOptimum(t *testing.T) {
	file := saved(t, generate.Gaussian(rand.New(rand.NewPCG(1, 1)), 400, 800))
	solution := filepath.Join(t.TempDir(), "m.sol")
	basis := filepath.Join(t.TempDir(), "m.bas")
	newProcess("lpsolve", "solve", "--write-basis", basis, file).expect(t, 0, "optimal")
	newProcess("lpsolve", "solve", "--read-basis", basis, "--exact", "--ranging", "--time-limit", "8", "--format",
		"json", "--solution", solution, file).
		expect(t, 12, `"status":"optimal"`, "no exact proof: reached the time limit", "no ranges")
	newProcess("lpsolve", "check", file, solution).expect(t, 0, "accepted")
}
