package plot

import (
	"encoding/xml"
	"math"
	"slices"
	"strings"
	"testing"
)

func TestAChartIsXMLWhateverItHolds(t *testing.T) {
	var svg strings.Builder
	points := []Point{{0, 1}, {1, math.NaN()}, {2, math.Inf(1)}, {3, 1e300}}
	if err := Write(&svg, Chart{Title: "a <b> & \x1b", Series: []Series{{Name: `"</svg>`, Style: Path, Points: points}, {Style: Bars}}}); err != nil {
		t.Fatal(err)
	}
	var parsed struct{ XMLName xml.Name }
	if err := xml.Unmarshal([]byte(svg.String()), &parsed); err != nil || strings.Contains(svg.String(), "NaN") ||
		strings.Count(svg.String(), "</svg>") != 1 {
		t.Errorf("%v in %s", err, &svg)
	}
}

func TestClipKeepsOneSide(t *testing.T) {
	kept := Clip([]Point{{0, 0}, {2, 0}, {0, 2}}, func(p Point) float64 { return 1 - p.X })
	if len(kept) != 4 || !slices.Contains(kept, Point{1, 1}) || !slices.Contains(kept, Point{0, 2}) {
		t.Errorf("kept %v", kept)
	}
}
