// Package shard splits a batch among processes, and joins their JSON again.
package shard

import (
	"errors"
	"fmt"
	"hash/fnv"
	"strconv"
	"strings"
)

// Version is that of the tags that this release writes.
const Version = 1

// maxCount is far more shards than any scheduler runs.
const maxCount = 1_000_000

// Part is shard Index of Count, from 1. The zero value is the whole. It is a flag.
type Part struct{ Index, Count int }

// Type names the flag's value.
func (p *Part) Type() string { return "I/N" }

func (p *Part) String() string {
	if p.Count == 0 {
		return ""
	}
	return fmt.Sprintf("%d/%d", p.Index, p.Count)
}

// Set reads "I/N".
func (p *Part) Set(text string) error {
	index, count, _ := strings.Cut(text, "/")
	p.Index, _ = strconv.Atoi(index)
	p.Count, _ = strconv.Atoi(count)
	if !p.valid() {
		return errors.New("expected I/N with I from 1 to N, such as 2/4")
	}
	return nil
}

func (p *Part) valid() bool { return p.Index >= 1 && p.Index <= p.Count && p.Count <= maxCount }

// Items returns this shard's share of the numbers from 0 to n−1.
func (p *Part) Items(n int) (items []int) {
	for k := max(p.Index-1, 0); k < n; k += max(p.Count, 1) {
		items = append(items, k)
	}
	return items
}

// What is split among the shards.
const (
	Files = "files"
	Runs  = "runs"
	// Problems are the files, or the random problems, of the growth experiment.
	Problems = "problems"
)

// Tag says where a line of JSON belongs. It is the line's last key.
type Tag struct {
	Version int    `json:"version"`
	Index   int    `json:"index"`
	Count   int    `json:"count"`
	Split   string `json:"split"`
	// File is the place of the line's file among the Files of the command, from 0.
	File  int `json:"file"`
	Files int `json:"files"`
	// Batch stands for the command, and Problem for the file's numbers where
	// several shards read it.
	Batch   string `json:"batch"`
	Problem string `json:"problem,omitempty"`
}

// Tagger returns what tags the line of each file, or gives nil for the whole.
// settings is all else that the results depend on.
func (p *Part) Tagger(split string, files, settings []string) func(file int) *Tag {
	hash := fnv.New64a()
	_, _ = fmt.Fprintf(hash, "%s %q %q", split, files, settings)
	return func(file int) *Tag {
		if p.Count == 0 {
			return nil
		}
		return &Tag{
			Version: Version,
			Index:   p.Index,
			Count:   p.Count,
			Split:   split,
			File:    file,
			Files:   len(files),
			Batch:   fmt.Sprintf("%016x", hash.Sum64()),
		}
	}
}
