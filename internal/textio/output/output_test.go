package output

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"testing"
)

func TestFailedWriteLeavesTheOldFile(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "answer")
	put := func(text []byte, failure error) error {
		return Write(t.Context(), path, func(w io.Writer) error { _, _ = w.Write(text); return failure })
	}
	if err := errors.Join(Check(path), put([]byte("old"), nil), Check(path)); err != nil {
		t.Fatal(err)
	}
	err := put(make([]byte, 1<<20), errors.New("disk full"))
	text, _ := os.ReadFile(path)
	if entries, _ := os.ReadDir(dir); err == nil || string(text) != "old" || len(entries) != 1 {
		t.Errorf("error %v, %d bytes, files %v", err, len(text), entries)
	}
	for _, bad := range []string{"", dir, filepath.Join(dir, "none", "x"), filepath.Join(path, "x")} {
		if Check(bad) == nil {
			t.Errorf("%q passes as writable", bad)
		}
	}
}
