package main

import (
	"context"
	"errors"
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"example.com/lpsolve/internal/format"
	"example.com/lpsolve/internal/limit/patience"
	"example.com/lpsolve/internal/report"
	"example.com/lpsolve/internal/report/shard"
)

func (a *app) mergeCommand() *cobra.Command {
	var style report.Format
	var plotFile string
	cmd := &cobra.Command{
		Use:   "merge FILE...",
		Short: "Join the JSON of shards",
		Long: `Join what solve, experiment table1 or experiment growth printed with --shard and
--format json, and print what one run would have. A shard that is missing, cut
short, repeated or from another command is an error. Otherwise the exit code is
that of the first result that is not optimal.`,
		Example: `  lpsolve experiment table1 --shard 1/2 --format json afiro.mps > part-1.json
  lpsolve experiment table1 --shard 2/2 --format json afiro.mps > part-2.json
  lpsolve merge --format table part-*.json`,
		Args: needFiles,
		RunE: func(cmd *cobra.Command, files []string) error {
			if err := checkOutputs(cmd, files, "plot"); err != nil {
				return err
			}
			var groups [][]shard.Line
			var err error
			if !patience.Do(cmd.Context(), 0, func() { groups, err = joinShards(files) }) {
				return cmd.Context().Err()
			}
			switch {
			case err != nil:
				return err
			case groups[0][0].Tag.Split == shard.Runs:
				return a.mergeTable1(cmd.Context(), groups, style, plotFile)
			case groups[0][0].Tag.Split == shard.Problems:
				return a.printGrowth(cmd.Context(), style, plotFile, len(groups), func(k int) (report.GrowthRow, error) {
					return report.ReadGrowthRow(groups[k][0].JSON)
				})
			case style != report.JSON || plotFile != "":
				return errors.New("the shards of solve merge only into JSON; --format and --plot are for the experiments")
			}
			for _, group := range groups {
				a.note(group[0].Status)
				if _, err := (stdout{}).Write(append(group[0].JSON, '\n')); err != nil {
					return err
				}
			}
			return nil
		},
	}
	addChoice(cmd, &style, "format", "output", report.JSON, report.Table, report.CSV)
	addPlot(cmd, &plotFile, "the experiment's charts")
	return cmd
}

func joinShards(files []string) ([][]shard.Line, error) {
	var all []shard.Line
	for _, file := range files {
		in := os.Stdin
		var err error
		if file != "-" {
			in, err = format.Open(file)
			if err != nil {
				return nil, err
			}
		}
		lines, err := shard.Read(in, file)
		_ = in.Close()
		if err != nil {
			return nil, err
		}
		all = append(all, lines...)
	}
	return shard.Join(all)
}

func (a *app) mergeTable1(ctx context.Context, groups [][]shard.Line, style report.Format, plotFile string) error {
	rows := make([]report.Table1Row, len(groups))
	for k, group := range groups {
		for _, line := range group {
			if err := rows[k].AddShard(line.JSON); err != nil {
				return fmt.Errorf("shard %d/%d: %w", line.Tag.Index, line.Tag.Count, err)
			}
		}
	}
	return a.printTable1(ctx, style, plotFile, len(rows), func(k int) report.Table1Row { return rows[k] })
}
