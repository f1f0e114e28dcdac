package netlib

import (
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"
)

// source returns a folder with one problem, and a catalogue of it and another.
func source(t *testing.T) (string, []Problem) {
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "one.mps.gz"), []byte("first"), 0o644); err != nil {
		t.Fatal(err)
	}
	return dir, []Problem{{Name: "one", SHA256: checksum([]byte("first"))}, {Name: "absent"}}
}

func TestFillFromFolderAndServer(t *testing.T) {
	folder, problems := source(t)
	var requests atomic.Int32
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.URL.Path == "/one.mps.gz" {
			requests.Add(1)
		}
		http.FileServer(http.Dir(folder)).ServeHTTP(w, r)
	}))
	defer server.Close()
	for _, from := range []string{folder, server.URL} {
		dir := t.TempDir()
		for range 2 {
			missing, err := Fill(t.Context(), dir, from, problems)
			if err != nil || len(missing) != 1 || missing[0].Name != "absent" {
				t.Fatalf("from %s: missing %v, error %v", from, missing, err)
			}
		}
		if data, _ := os.ReadFile(filepath.Join(dir, "one.mps.gz")); string(data) != "first" {
			t.Errorf("from %s: got %q", from, data)
		}
	}
	if requests.Load() != 1 {
		t.Errorf("the file was downloaded %d times", requests.Load())
	}
}

func TestFillKeepsNothingBad(t *testing.T) {
	_, problems := source(t)
	for want, status := range map[string]int{"SHA-256": http.StatusOK, "503": http.StatusServiceUnavailable} {
		server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
			http.Error(w, "something else", status)
		}))
		dir := t.TempDir()
		_, err := Fill(t.Context(), dir, server.URL, problems)
		server.Close()
		if left, _ := os.ReadDir(dir); err == nil || !strings.Contains(err.Error(), want) || len(left) > 0 {
			t.Errorf("want an error with %q and no file; got %v and %v", want, err, left)
		}
	}
}
