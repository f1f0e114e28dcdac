package propagation

import (
	"testing"

	"example.com/lpsolve/internal/testset"
)

func TestAColumnIsActiveWhileItsConflictsAreRecent(t *testing.T) {
	d := New(testset.LP(t, "min; a + b + p; st; a - p <= 0; a + p <= 1; b <= 1; binary; a b p"))
	d.Propagate()
	d.Branch(AtLeast(0, 1))
	d.AnalyzeConflict()
	if a, b := d.ConflictActivity(0), d.ConflictActivity(1); a != 3 || b != 0 {
		t.Errorf("after a conflict of a alone, the activities are %v and %v", a, b)
	}
	for range 50_000 { // enough to overflow, but for the scaling
		d.activities.bump([]Literal{AtLeast(1, 1)}, 3)
	}
	if a, b := d.ConflictActivity(0), d.ConflictActivity(1); !(a < 1e-9 && b > 2.9) {
		t.Errorf("after many of b, they are %v and %v", a, b)
	}
}

func TestTheDomainCountsInferencesAndFreeIntegers(t *testing.T) {
	d := New(testset.LP(t, "min; a + b + n + x; st; a + b <= 1; 3 a + n <= 4; x - a <= 1; bounds; n <= 4; binary; a b; general; n"))
	d.Propagate()
	d.Branch(AtLeast(0, 1))
	if d.Inferences() != 2 || d.FreeIntegers() != 1 {
		t.Errorf("%d inferences leave %d integers free", d.Inferences(), d.FreeIntegers())
	}
	d.Backtrack(0)
	if d.FreeIntegers() != 3 {
		t.Errorf("%d integers are free at the root", d.FreeIntegers())
	}
}
