// Package plot draws simple charts as SVG. It does nothing at start-up, which a
// general plotting library would make every solve pay for.
package plot

import (
	"fmt"
	"html"
	"io"
	"math"
	"strings"
	"unicode"
)

// Point is a place in a chart's own units.
type Point struct{ X, Y float64 }

// Style says how a series is drawn.
type Style int

// The styles. A Path is a line with its points marked, and Bars rise from zero.
const (
	Line Style = iota
	Path
	Area
	Bars
	Dots
)

// Series is one entry of a chart's legend.
type Series struct {
	Name   string
	Style  Style
	Points []Point
	Faint  bool
	// Trend is a line through Dots.
	Trend []Point
}

// Chart is a titled pair of axes with series on them.
type Chart struct {
	Title  string
	X, Y   Axis
	Series []Series
}

// The size of a chart, and the edges of its plotting area, in pixels.
const (
	width, height            = 760, 400
	left, right, top, bottom = 75, 590, 40, 345
)

// palette stays distinct for colour-blind readers.
var palette = []string{
	"#0072b2",
	"#d55e00",
	"#009e73",
	"#cc79a7",
	"#e69f00",
	"#56b4e9",
	"#000000",
	"#882255",
	"#999933",
}

// Write draws the charts one below another.
func Write(w io.Writer, charts ...Chart) error {
	var b strings.Builder
	total := height * max(len(charts), 1)
	fmt.Fprintf(
		&b,
		`<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" viewBox="0 0 %[1]d %[2]d" font-family="sans-serif" font-size="12">
<rect width="%[1]d" height="%[2]d" fill="white"/>
<clipPath id="area"><rect x="%[3]d" y="%[4]d" width="%[5]d" height="%[6]d"/></clipPath>
`,
		width,
		total,
		left-5,
		top-5,
		right-left+10,
		bottom-top+10,
	)
	for k, c := range charts {
		fmt.Fprintf(&b, "<g transform=\"translate(0 %d)\">\n", k*height)
		c.draw(&b)
		b.WriteString("</g>\n")
	}
	_, err := io.WriteString(w, b.String()+"</svg>\n")
	return err
}

// label writes text as text, whatever it holds.
func label(b *strings.Builder, x, y float64, attributes, text string) {
	text = strings.Map(func(r rune) rune {
		if !unicode.IsGraphic(r) {
			return unicode.ReplacementChar
		}
		return r
	}, text)
	fmt.Fprintf(b, "<text x=\"%.1f\" y=\"%.1f\" %s>%s</text>\n", x, y, attributes, html.EscapeString(text))
}

func (c Chart) draw(b *strings.Builder) {
	var xs, ys []float64
	for _, s := range c.Series {
		for _, p := range s.Points {
			xs, ys = append(xs, p.X), append(ys, p.Y)
		}
	}
	x, y := c.X.fit(xs, left, right), c.Y.fit(ys, bottom, top)
	const middle = `text-anchor="middle"`
	label(b, left, top-16, `font-size="15" font-weight="bold"`, c.Title)
	label(b, (left+right)/2, bottom+40, middle, c.X.Label)
	label(b, -(top+bottom)/2, 18, middle+` transform="rotate(-90)"`, c.Y.Label)
	for _, t := range x.ticks {
		fmt.Fprintf(b, "<path d=\"M%.1f %dV%d\" stroke=\"#e4e4e4\"/>\n", x.pixel(t.value), top, bottom)
		label(b, x.pixel(t.value), bottom+18, middle, t.text)
	}
	for _, t := range y.ticks {
		fmt.Fprintf(b, "<path d=\"M%d %.1fH%d\" stroke=\"#e4e4e4\"/>\n", left, y.pixel(t.value), right)
		label(b, left-8, y.pixel(t.value)+4, `text-anchor="end"`, t.text)
	}
	fmt.Fprintf(b, "<path d=\"M%d %dV%dH%d\" fill=\"none\" stroke=\"#444\"/>\n", left, top, bottom, right)
	next := 0
	for k, s := range c.Series {
		colour := "#b8c4cc"
		if s.Style != Area {
			colour, next = palette[next%len(palette)], next+1
		}
		opacity := 1.0
		if s.Faint {
			opacity = 0.3
		}
		fmt.Fprintf(b, "<g clip-path=\"url(#area)\" opacity=\"%g\">\n", opacity)
		s.draw(b, x, y, colour, k, len(c.Series))
		b.WriteString("</g>\n")
		fmt.Fprintf(b, "<rect x=\"%d\" y=\"%d\" width=\"14\" height=\"8\" fill=\"%s\"/>\n", right+16, top+20*k, colour)
		label(b, right+36, float64(top+20*k+8), "", s.Name)
	}
}

// draw draws the k-th of count series.
func (s Series) draw(b *strings.Builder, x, y scale, colour string, k, count int) {
	var pixels []Point
	var points strings.Builder
	for _, p := range s.Points {
		at := Point{x.pixel(p.X), y.pixel(p.Y)}
		if math.IsNaN(at.X+at.Y) || len(pixels) > 0 && at == pixels[len(pixels)-1] {
			continue
		}
		pixels = append(pixels, at)
		fmt.Fprintf(&points, "%.1f,%.1f ", at.X, at.Y)
	}
	switch s.Style {
	case Area:
		fmt.Fprintf(b, "<polygon points=\"%s\" fill=\"%s\" fill-opacity=\"0.5\" stroke=\"#667\"/>\n", &points, colour)
	case Bars:
		wide := 0.7 * (x.pixel(1) - x.pixel(0)) / float64(count)
		for _, p := range pixels {
			fmt.Fprintf(b, "<rect x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\" fill=\"%s\"/>\n",
				p.X+wide*(float64(k)-float64(count)/2), p.Y, wide, y.pixel(0)-p.Y, colour)
		}
	case Dots:
		for _, p := range pixels {
			fmt.Fprintf(b, "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"2.5\" fill=\"%s\" fill-opacity=\"0.6\"/>\n", p.X, p.Y, colour)
		}
		if s.Trend != nil {
			Series{Points: s.Trend}.draw(b, x, y, colour, k, count)
		}
	default:
		// Later lines are thinner, so that those that coincide all show.
		thickness := 1.2 + 2*float64(count-1-k)/float64(max(count, 4))
		fmt.Fprintf(b, "<polyline points=\"%s\" fill=\"none\" stroke=\"%s\" stroke-width=\"%.1f\"/>\n", &points, colour,
			thickness)
		if s.Style == Path && len(pixels) <= 60 || len(pixels) == 1 {
			for _, p := range pixels {
				fmt.Fprintf(b, "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"%.1f\" fill=\"%s\"/>\n", p.X, p.Y, 1+thickness, colour)
			}
		}
	}
}
