package mps

import (
	"fmt"
	"math"
	"slices"

	"example.com/lpsolve/internal/model"
	"example.com/lpsolve/internal/textio/input"
)

// boundKind is a bound type in upper case.
type boundKind string

func (k boundKind) takesNumber() bool {
	return k != "FR" && k != "MI" && k != "PL" && k != "BV" && k != "SC" && k != "SI"
}

// makes returns what the type adds to its column's kind.
func (k boundKind) makes() model.Kind {
	switch k {
	case "BV", "LI", "UI":
		return model.Integer
	case "SC":
		return model.Semicontinuous
	case "SI":
		return model.Semicontinuous | model.Integer
	}
	return model.Continuous
}

func (p *parser) boundKind(code []byte) (boundKind, error) {
	if len(code) == 2 {
		const upper = ^byte('a' - 'A')
		first, second := code[0]&upper, code[1]&upper
		for _, kind := range [...]boundKind{"UP", "LO", "FX", "FR", "MI", "PL", "BV", "LI", "UI", "SC", "SI"} {
			if kind[0] == first && kind[1] == second {
				return kind, nil
			}
		}
	}
	return "", p.fail(
		fmt.Sprintf("%s is not a bound type; expected UP, LO, FX, FR, MI, PL, BV, LI, UI, SC or SI", input.Quote(code)))
}

// addBound takes a line of BOUNDS.
func (p *parser) addBound(rec *record) error {
	kind, err := p.boundKind(rec.code)
	if err != nil {
		return err
	}
	name, v := rec.pairs[0].name, 0.0
	if number := rec.pairs[0].number; kind.takesNumber() || len(number) > 0 {
		v, err = p.limit(number)
		if err != nil {
			return err
		}
	}
	if !p.inFirstSet(rec) {
		return nil
	}
	j, isNew := p.colNames.add(name)
	if isNew {
		p.strays = append(p.strays, j)
		if err := p.newColumn(); err != nil {
			return err
		}
	}
	c := &p.cols[j]
	if kind.makes()&model.Integer != 0 {
		p.noteRelaxed(input.IntegersRelaxed)
	}
	c.kind |= kind.makes()
	if kind.makes()&model.Semicontinuous != 0 {
		p.noteRelaxed(input.SemicontinuousRelaxed)
		switch {
		case len(rec.pairs[0].number) == 0:
			return nil
		case v == 0:
			return p.fail(
				"readers take a semicontinuous bound of 0 for zero or for none; expected the upper bound, 1e30, or no number")
		}
		kind = "UP"
	}
	c.boundLine = int32(p.lines.Number)
	lower, upper := v, v
	if !kind.takesNumber() {
		p.exact = nil
		lower = -model.Inf
		upper = model.Inf
	}
	if kind != "UP" && kind != "UI" && kind != "PL" && kind != "BV" {
		p.keep(model.ColLower, int(j))
		err = p.setOnce(&c.lower, &c.hasLower, lower, "lower bound", name)
	}
	if err == nil && kind != "LO" && kind != "LI" && kind != "MI" && kind != "BV" {
		p.keep(model.ColUpper, int(j))
		err = p.setOnce(&c.upper, &c.hasUpper, upper, "upper bound", name)
	}
	if kind == "BV" && !c.binary {
		c.binary = true
		p.lines.Progress()
	}
	// Readers agree on a bound that narrows [0, 1], but not on one that widens it.
	outside := func(v float64) bool { return (v < 0 || v > 1) && !math.IsInf(v, 0) }
	if err == nil && c.binary && (outside(c.lower) || outside(c.upper)) {
		return p.fail(fmt.Sprintf("column %s is binary; expected its other bounds within [0, 1]", input.Quote(name)))
	}
	return err
}

// warnOfStrays warns of the columns that BOUNDS named first, which may be misspelt.
func (p *parser) warnOfStrays() {
	for k, j := range p.strays {
		p.warnings.Add(fmt.Sprint("stray", min(k+1, input.MostSuggestions)), p.file, int(p.cols[j].boundLine), func() string {
			return created(p.colNames.name(j)) + input.Suggest(
				string(p.colNames.name(j)),
				slices.Values(p.model.ColNames[:p.strays[0]]),
			)
		})
	}
}

func created(name []byte) string {
	return fmt.Sprintf("column %s is not in COLUMNS; it is created with no cost", input.Quote(name))
}
