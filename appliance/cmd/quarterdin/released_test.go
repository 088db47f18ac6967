package main

import (
	"slices"
	"testing"

	"github.com/spf13/cobra"

	"quarterdin/appliance/internal/released"
)

func TestReleasedCommandsAndFlagsAreKept(t *testing.T) {
	root := rootCommand()
	root.InitDefaultHelpCmd()
	root.InitDefaultCompletionCmd()
	facts := released.Facts{}
	addCommand(facts, root)
	facts.Check(t, "../../testdata/released/commands.txt")
}

func addCommand(facts released.Facts, cmd *cobra.Command) {
	const mostArguments = 3
	path := cmd.CommandPath()
	facts.Addf("%s", path)
	for _, alias := range cmd.Aliases {
		facts.Addf("%s alias: %s", path, alias)
	}
	for n := range mostArguments + 1 {
		if cmd.Args != nil && cmd.ValidateArgs(slices.Repeat([]string{"x"}, n)) == nil {
			facts.Addf("%s arguments: %d", path, n)
		}
	}
	cmd.InitDefaultHelpFlag()
	cmd.InitDefaultVersionFlag()
	for _, f := range slices.Concat(visited(cmd.LocalFlags().VisitAll), visited(cmd.InheritedFlags().VisitAll)) {
		facts.Addf("%s --%s: %s", path, f.Name, f.Value.Type())
		if f.Shorthand != "" {
			facts.Addf("%s --%s shorthand: -%s", path, f.Name, f.Shorthand)
		}
	}
	for _, sub := range cmd.Commands() {
		addCommand(facts, sub)
	}
}

// visited lists flags without naming their type, whose module only cobra depends on.
func visited[Flag any](visit func(func(Flag))) (all []Flag) {
	visit(func(f Flag) { all = append(all, f) })
	return all
}
