package main

import (
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// manualCommand prints the help of every command as one man page. Cobra's own
// generator would add a Markdown parser to the start of every solve.
func manualCommand() *cobra.Command {
	return &cobra.Command{
		Use: "manual", Short: "Print the man page", Hidden: true, Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			var b strings.Builder
			root := cmd.Root()
			fmt.Fprintf(&b, ".TH LPSOLVE 1 \"\" \"lpsolve %s\"\n.SH NAME\nlpsolve \\- %s\n.SH DESCRIPTION\n%s\n.SH COMMANDS\n",
				version, roff(root.Short), roff(root.Long))
			describeCommands(&b, root)
			_, err := io.WriteString(stdout{}, b.String())
			return err
		},
	}
}

func roff(text string) string {
	return strings.NewReplacer(`\`, `\e`, "-", `\-`, "\n.", "\n\\&.", "\n'", "\n\\&'").Replace(text)
}

func describeCommands(b *strings.Builder, parent *cobra.Command) {
	for _, cmd := range parent.Commands() {
		if !cmd.IsAvailableCommand() || cmd.Name() == "completion" {
			continue
		}
		if cmd.HasSubCommands() {
			describeCommands(b, cmd)
			continue
		}
		text := cmd.Long
		if text == "" {
			text = cmd.Short + "."
		}
		fmt.Fprintf(b, ".SS %s\n.nf\n%s\n\n%s\n.fi\n", roff(cmd.UseLine()), roff(text), roff(cmd.Example))
		cmd.Flags().VisitAll(func(f *pflag.Flag) {
			value, usage := pflag.UnquoteUsage(f)
			fmt.Fprintf(b, ".TP\n\\fB\\-\\-%s\\fR %s\n%s\n", roff(f.Name), value, roff(usage))
		})
	}
}
