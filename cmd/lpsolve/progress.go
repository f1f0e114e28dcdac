package main

import (
	"context"
	"fmt"
	"os"
	"strings"
	"sync"

	"example.com/lpsolve/internal/limit/patience"
	"example.com/lpsolve/internal/report"
	"example.com/lpsolve/internal/report/progress"
	"example.com/lpsolve/internal/solver"
	"example.com/lpsolve/internal/solver/method"
)

// display is the progress line, or nil. Whatever prints goes through it.
var display *progress.Line

// interrupt ends at Ctrl-C or SIGTERM, after which a full pipe is not waited for.
var interrupt = context.Background()

// complain writes a line to standard error.
func complain(message string) {
	display.Aside(func() { fmt.Fprintln(os.Stderr, "lpsolve: "+report.Printable(message)) })
}

// stdout is standard output, with the progress line kept out of its way.
type stdout struct{}

func (stdout) Write(p []byte) (n int, err error) {
	display.Aside(func() { n, err = patience.Writer{Context: interrupt, To: os.Stdout}.Write(p) })
	return n, err
}

// tracker is what the progress line tells: how much of a batch is done, and how
// far the latest solve has come.
type tracker struct {
	lock        sync.Mutex
	done, total int
	file        string
	runs        map[string]*method.Tally
	order       []string
	standing    *solver.Standing
}

// progressStyle says how progress is shown.
type progressStyle int

const (
	onTerminal progressStyle = iota // one line, and only on a terminal
	inLog                           // a new line every few seconds
	notShown
)

// track shows the progress through total pieces of work, until stop is called.
func track(total int, style progressStyle) (t *tracker, stop func()) {
	t = &tracker{total: total}
	switch style {
	case inLog:
		return t, progress.Log(t.String, complain)
	case onTerminal:
		display = progress.Start(t.String)
	}
	return t, display.Stop
}

// begin returns a function that has a solve of this file report its progress.
func (t *tracker) begin(file string) (attach func(*solver.Options)) {
	t.lock.Lock()
	defer t.lock.Unlock()
	t.file = file
	t.runs = map[string]*method.Tally{}
	t.order = nil
	t.standing = nil
	update := func(change func()) {
		t.lock.Lock()
		defer t.lock.Unlock()
		if t.file == file {
			change()
		}
	}
	return func(opt *solver.Options) {
		opt.Tell(func(s solver.Standing) { update(func() { t.standing = &s }) })
		opt.Watch = func(name string, run *method.Tally) {
			update(func() {
				if t.runs[name] == nil {
					t.order = append(t.order, name)
				}
				t.runs[name] = run
			})
		}
	}
}

func (t *tracker) step() {
	t.lock.Lock()
	defer t.lock.Unlock()
	t.done++
}

func (t *tracker) String() string {
	t.lock.Lock()
	defer t.lock.Unlock()
	var parts []string
	if t.total > 1 {
		parts = append(parts, progress.Bar(t.done, t.total))
	}
	parts = append(parts, report.Printable(report.ProblemName(t.file)))
	if t.standing != nil {
		parts = append(parts, report.Standing(*t.standing))
	}
	for _, name := range t.order {
		if count, phase := t.runs[name].Iterations(), t.runs[name].Current(); phase == name {
			parts = append(parts, fmt.Sprintf("%s: iteration %d", name, count))
		} else if phase != "" {
			parts = append(parts, fmt.Sprintf("%s: %s, iteration %d", name, phase, count))
		}
	}
	return strings.Join(parts, "  ")
}
