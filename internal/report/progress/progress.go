// Package progress keeps one line of a terminal up to date, or a log. The libraries for
// this compile patterns and tables at start-up, which every solve would pay for.
package progress

import (
	"fmt"
	"os"
	"strings"
	"sync"
	"time"

	"golang.org/x/term"
)

// Nothing shows until the work has taken patience.
const patience, interval = 500 * time.Millisecond, 200 * time.Millisecond

// Line is the line on standard error. A nil Line shows nothing.
type Line struct {
	lock    sync.Mutex
	timer   *time.Timer
	shown   int // characters
	stopped bool
}

// Start shows what describe returns, until Stop. It returns nil unless standard
// error is a terminal.
func Start(describe func() string) *Line {
	if !term.IsTerminal(int(os.Stderr.Fd())) || os.Getenv("TERM") == "dumb" {
		return nil
	}
	l, start := &Line{}, time.Now()
	l.lock.Lock()
	defer l.lock.Unlock()
	l.timer = time.AfterFunc(patience, func() {
		l.lock.Lock()
		defer l.lock.Unlock()
		if !l.stopped {
			l.show(stamped(start, describe()))
			l.timer.Reset(interval)
		}
	})
	return l
}

// logEvery is the time between two lines of a log.
const logEvery = 2 * time.Second

// Log passes what describe returns to print, every few seconds and once more when stop is called.
func Log(describe func() string, print func(line string)) (stop func()) {
	start := time.Now()
	ticker := time.NewTicker(logEvery)
	done := make(chan struct{})
	ended := make(chan struct{})
	go func() {
		defer close(ended)
		for {
			select {
			case <-ticker.C:
				print(stamped(start, describe()))
			case <-done:
				print(stamped(start, describe()))
				return
			}
		}
	}()
	return func() {
		ticker.Stop()
		close(done)
		<-ended
	}
}

func stamped(start time.Time, text string) string {
	return fmt.Sprintf("%.0f s  %s", time.Since(start).Seconds(), text)
}

func (l *Line) show(text string) {
	width, _, err := term.GetSize(int(os.Stderr.Fd()))
	if err != nil || width < 2 {
		width = 80
	}
	runes := []rune(text)
	runes = runes[:min(len(runes), width-1)]
	fmt.Fprint(os.Stderr, "\r", string(runes), strings.Repeat(" ", max(l.shown-len(runes), 0)), "\r")
	l.shown = len(runes)
}

// Aside clears the line while print writes to the terminal.
func (l *Line) Aside(print func()) {
	if l != nil {
		l.lock.Lock()
		defer l.lock.Unlock()
		if l.shown > 0 {
			l.show("")
		}
	}
	print()
}

// Stop clears the line for good.
func (l *Line) Stop() {
	if l != nil {
		l.Aside(func() { l.stopped = true })
	}
}

// Bar draws done of total.
func Bar(done, total int) string {
	const width = 20
	filled := min(width*done/max(total, 1), width)
	return fmt.Sprintf("[%s%s] %d/%d", strings.Repeat("#", filled), strings.Repeat("-", width-filled), done, total)
}
