package statistics

import (
	"slices"
	"testing"
)

func TestCountsMoveToTheSharedSheetOnce(t *testing.T) {
	total := &Sheet{}
	for range 2 {
		own := total.Blank()
		heuristic, reduction := own.Counter(Heuristic, "dive"), own.Counter(Reduction, "probing")
		own.Counter(Separator, "never called")
		heuristic.Record(heuristic.Start(), 10, 1)
		own.MoveTo(total)
		reduction.Record(reduction.Start(), 5, 3)
		own.MoveTo(total)
	}
	got := total.Counters()
	for k := range got {
		got[k].Time, got[k].timed = 0, false
	}
	want := []Counter{
		{Kind: Reduction, Name: "probing", Calls: 2, Successes: 6, Work: 10},
		{Kind: Heuristic, Name: "dive", Calls: 2, Successes: 2, Work: 20},
	}
	if !slices.Equal(got, want) {
		t.Errorf("%+v, want %+v", got, want)
	}
}

func TestANilSheetKeepsNothingAndReadsNoClock(t *testing.T) {
	var none *Sheet
	c := none.Blank().Counter(Heuristic, "dive")
	start := c.Start()
	c.Record(start, 1, 1)
	none.MoveTo(&Sheet{})
	if !start.IsZero() || c.Time != 0 || none.Counters() != nil {
		t.Errorf("%v, %+v", start, c)
	}
}
