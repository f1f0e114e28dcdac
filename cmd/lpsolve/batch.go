package main

import (
	"context"
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// lookAhead, times the jobs, is how many results may wait for an earlier one.
const lookAhead = 8

// inOrder runs work on each item, up to jobs at a time, and has each result used
// in the items' order. The first error from that ends the batch.
func inOrder(
	ctx context.Context, items []int, jobs int, work func(ctx context.Context, item int) (use func() error),
) error {
	if jobs <= 1 {
		for _, item := range items {
			if err := work(ctx, item)(); err != nil {
				return err
			}
		}
		return nil
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	jobs = min(jobs, len(items))
	running, results := make(chan struct{}, jobs), make(chan chan func() error, lookAhead*jobs)
	go func() {
		defer close(results)
		for _, item := range items {
			result := make(chan func() error, 1)
			results <- result
			running <- struct{}{}
			go func() {
				result <- work(ctx, item)
				<-running
			}()
		}
	}()
	for result := range results {
		if err := (<-result)(); err != nil {
			return err
		}
	}
	return nil
}

// settings lists the flags that were given and that the shards of one batch must
// have in common.
func settings(cmd *cobra.Command) (all []string) {
	cmd.Flags().Visit(func(f *pflag.Flag) {
		if !slices.Contains([]string{"shard", "jobs", "threads", "format", "plot", "trace", "log", "memory-limit"}, f.Name) &&
			f.Value.String() != f.DefValue {
			all = append(all, f.Name+"="+f.Value.String())
		}
	})
	return all
}
