package main

import (
	"context"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"example.com/lpsolve/internal/format"
	"example.com/lpsolve/internal/report/plot"
	"example.com/lpsolve/internal/textio/output"
)

func addPlot(cmd *cobra.Command, path *string, what string) {
	cmd.Flags().StringVar(path, "plot", "", "draw "+what+" in this SVG `file`")
	cobra.CheckErr(cmd.MarkFlagFilename("plot", "svg"))
}

// checkOutputs refuses, before any work, a file named by one of the flags that
// cannot be written, or that would replace an input or another output.
func checkOutputs(cmd *cobra.Command, inputs []string, flags ...string) error {
	for _, name := range flags {
		flag := cmd.Flags().Lookup(name)
		if !flag.Changed {
			continue
		}
		path := flag.Value.String()
		if path == "-" {
			return fmt.Errorf("--%s needs a file, since standard output has the report", name)
		}
		if extension := filepath.Ext(path); name == "plot" && extension != "" && !strings.EqualFold(extension, ".svg") {
			return fmt.Errorf("--plot draws SVG; expected a name that ends in .svg, not %s", path)
		}
		for _, other := range inputs {
			if output.Same(path, other) {
				return fmt.Errorf("--%s would overwrite %s, which this command also uses", name, other)
			}
		}
		if output.Replaces(path) && format.HoldsModel(cmd.Context(), path) {
			return fmt.Errorf("--%s would overwrite the model %s; give the name of the file to write after the flag", name, path)
		}
		if err := output.Check(path); err != nil {
			return err
		}
		inputs = append(inputs[:len(inputs):len(inputs)], path)
	}
	return nil
}

// writePlot draws the charts, if a plot was asked for.
func writePlot(ctx context.Context, path string, charts []plot.Chart) error {
	switch {
	case path == "":
		return nil
	case len(charts) == 0:
		complain(path + " is not written, since there is nothing to draw")
		return nil
	}
	return output.Write(ctx, path, func(w io.Writer) error { return plot.Write(w, charts...) })
}
