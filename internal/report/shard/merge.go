package shard

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"example.com/lpsolve/internal/model"
)

// Line is one shard's result for one file.
type Line struct {
	Status model.Status `json:"status"`
	File   string       `json:"file"`
	Tag    *Tag         `json:"shard"`
	// JSON is the object without its tag.
	JSON   []byte `json:"-"`
	source string
}

// Read reads the JSON that a shard printed.
func Read(r io.Reader, source string) (lines []Line, err error) {
	decoder := json.NewDecoder(r)
	for {
		place := fmt.Sprintf("%s: object %d", source, len(lines)+1)
		var raw json.RawMessage
		line := Line{source: source}
		err = decoder.Decode(&raw)
		if err == io.EOF {
			return lines, nil
		}
		if err == nil {
			err = json.Unmarshal(raw, &line)
		}
		switch t := line.Tag; {
		case err != nil:
			return nil, fmt.Errorf("%s: %w; expected the whole output of --shard with --format json", place, err)
		case t == nil:
			return nil, fmt.Errorf("%s has no key \"shard\"; expected the output of --shard with --format json", place)
		case t.Version > Version:
			return nil, fmt.Errorf("%s has version %d, and this release reads up to %d", place, t.Version, Version)
		case !(&Part{t.Index, t.Count}).valid() || t.File < 0 || t.File >= t.Files ||
			t.Split != Runs && (t.Split != Files && t.Split != Problems || t.File%t.Count != t.Index-1):
			return nil, fmt.Errorf("%s has a damaged key \"shard\"", place)
		}
		line.JSON = untagged(raw)
		lines = append(lines, line)
	}
}

// untagged returns the object on one line, and without its tag if that is last.
func untagged(raw []byte) []byte {
	var flat bytes.Buffer
	_ = json.Compact(&flat, raw) // it was just decoded
	if at := bytes.LastIndex(flat.Bytes(), []byte(`,"shard":{`)); at >= 0 &&
		bytes.Count(flat.Bytes()[at:], []byte("{")) == 1 &&
		bytes.HasSuffix(flat.Bytes(), []byte("}}")) {
		return append(flat.Bytes()[:at], '}')
	}
	return flat.Bytes()
}

// Join returns the lines of each file, in the order of the command. It fails if
// any shard is missing, cut short, repeated or from another batch.
func Join(lines []Line) ([][]Line, error) {
	if len(lines) == 0 {
		return nil, errors.New("the files hold no results")
	}
	first := lines[0]
	byShard := map[int]map[int]Line{}
	byFile := map[int][]Line{}
	faults := map[int]string{}
	for _, line := range lines {
		t := line.Tag
		if t.Batch != first.Tag.Batch || t.Count != first.Tag.Count || t.Files != first.Tag.Files ||
			t.Split != first.Tag.Split {
			return nil, fmt.Errorf(
				"%s and %s are from different commands; expected the same files, flags and number of shards", first.source,
				line.source)
		}
		if others := byFile[t.File]; others != nil && t.Problem != "" &&
			cmp.Or(others[0].Tag.Problem, t.Problem) != t.Problem {
			return nil, fmt.Errorf("%s and %s read different versions of %s", others[0].source, line.source, line.File)
		}
		if byShard[t.Index] == nil {
			byShard[t.Index] = map[int]Line{}
		}
		if earlier, repeated := byShard[t.Index][t.File]; repeated {
			faults[t.Index] = fmt.Sprintf("is repeated, in %s and %s", earlier.source, line.source)
		}
		byShard[t.Index][t.File], byFile[t.File] = line, append(byFile[t.File], line)
	}
	for index := 1; index <= first.Tag.Count; index++ {
		if have, want := len(byShard[index]), first.Tag.linesOf(index); have == 0 && want > 0 {
			faults[index] = "is missing"
		} else if have < want {
			faults[index] = fmt.Sprintf("is cut short, with %d of %d results", have, want)
		}
	}
	if len(faults) > 0 {
		return nil, describe(faults, first.Tag.Count)
	}
	groups := make([][]Line, len(byFile))
	for file, group := range byFile {
		groups[file] = slices.SortedFunc(slices.Values(group), func(a, b Line) int { return a.Tag.Index - b.Tag.Index })
	}
	return groups, nil
}

// linesOf returns how many lines a shard of this batch prints.
func (t *Tag) linesOf(index int) int {
	if t.Split == Runs {
		return t.Files
	}
	return (t.Files + t.Count - index) / t.Count
}

func describe(faults map[int]string, count int) error {
	const most = 20
	var parts []string
	for _, index := range slices.Sorted(maps.Keys(faults))[:min(len(faults), most)] {
		parts = append(parts, fmt.Sprintf("shard %d/%d %s", index, count, faults[index]))
	}
	if len(faults) > most {
		parts = append(parts, fmt.Sprintf("and %d more have faults", len(faults)-most))
	}
	return errors.New(strings.Join(parts, "; "))
}
