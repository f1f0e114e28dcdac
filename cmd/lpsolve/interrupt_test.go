//go:build unix

package main

import (
	"bytes"
	"os"
	"os/exec"
	"strings"
	"testing"
)

func TestInterruptWhileWaitingForInput(t *testing.T) {
	cmd := exec.Command("lpsolve", "solve", "--format", "json", "-")
	var out bytes.Buffer
	cmd.Stdout = &out
	in, err := cmd.StdinPipe()
	if err != nil || cmd.Start() != nil {
		t.Fatal("cannot start", err)
	}
	// More than a pipe holds: once it is written, the command is reading.
	if _, err := in.Write(bytes.Repeat([]byte("* comment\n"), 1<<17)); err != nil {
		t.Fatal(err)
	}
	if err := cmd.Process.Signal(os.Interrupt); err != nil {
		t.Fatal(err)
	}
	_ = cmd.Wait()
	if code := cmd.ProcessState.ExitCode(); code != 130 || !strings.Contains(out.String(), `"status":"interrupted"`) {
		t.Errorf("exit code %d, output %s", code, &out)
	}
}
