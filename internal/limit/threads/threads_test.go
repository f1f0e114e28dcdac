package threads

import (
	"strings"
	"testing"
)

func TestAPanicStopsTheOthersAndReachesWait(t *testing.T) {
	stop := make(chan struct{})
	g := Group{OnPanic: func() { close(stop) }}
	g.Go(func() { <-stop })
	g.Go(func() { panic("broken") })
	if caught := Catch(g.Wait); caught == nil || caught.Cause != "broken" ||
		!strings.Contains(caught.Error(), "threads_test.go") {
		t.Errorf("got %v", caught)
	}
}

func TestTheOwnerWaitsForDetachedWork(t *testing.T) {
	ctx, owner := WithOwner(t.Context())
	release := make(chan struct{})
	Detach(ctx, func() {
		<-release
		panic("late")
	})
	close(release)
	if caught := Catch(owner.Wait); caught == nil || caught.Cause != "late" {
		t.Errorf("got %v", caught)
	}
}
