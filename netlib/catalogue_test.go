package netlib_test

import (
	"path/filepath"
	"testing"

	"example.com/lpsolve/internal/testset"
	"example.com/lpsolve/netlib"
)

func TestCatalogueDescribesTheFiles(t *testing.T) {
	present := testset.Public(t, "netlib")
	dir, problems := t.TempDir(), netlib.Problems()
	missing, err := netlib.Fill(t.Context(), dir, filepath.Dir(present[0].Path), problems)
	if err != nil || len(problems)-len(missing) != len(present) {
		t.Fatalf("missing %v, error %v", missing, err)
	}
	for _, p := range problems {
		if p.Pinned {
			m := testset.Read(t, filepath.Join(dir, p.File()))
			if m.Rows() != p.Rows || m.Cols() != p.Columns || m.A.Nonzeros() != p.Nonzeros {
				t.Errorf("%s is %d by %d with %d nonzeros", p.Name, m.Rows(), m.Cols(), m.A.Nonzeros())
			}
		}
	}
}
