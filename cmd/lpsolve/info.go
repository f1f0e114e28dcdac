package main

import (
	"github.com/spf13/cobra"

	"example.com/lpsolve/internal/report"
)

func (a *app) infoCommand() *cobra.Command {
	var reading readFlags
	var format report.Format
	cmd := &cobra.Command{
		Use:   "info FILE...",
		Short: "Show sizes, kinds of rows and bounds, and coefficient ranges",
		Example: `  lpsolve info afiro.mps
  lpsolve info --format csv *.mps`,
		Args: needFiles,
		RunE: func(cmd *cobra.Command, files []string) (err error) {
			printer := report.NewPrinter(stdout{}, format)
			for _, file := range files {
				if m, failure := reading.read(cmd.Context(), file); m != nil {
					err = printer.Info(file, m)
				} else {
					a.note(failure.Status)
					err = printer.Unread(file, failure.Status, failure.Message)
				}
				if err != nil {
					return err
				}
			}
			return nil
		},
	}
	addFormat(cmd, &format)
	reading.add(cmd)
	return cmd
}
