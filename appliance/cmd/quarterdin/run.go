package main

import (
	"os/signal"
	"syscall"

	"github.com/spf13/cobra"

	"quarterdin/appliance"
)

func runCommand() *cobra.Command {
	cmd := &cobra.Command{Use: "run --config FILE", Short: "Control real hardware", Args: takes(0)}
	config := configFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		holdOnToOutputs()
		log, flush := newLog(cmd.ErrOrStderr())
		defer flush()
		return appliance.Run(cmd.Context(), *config, log)
	}
	return cmd
}

// holdOnToOutputs keeps a reader that goes away, or Ctrl-Z, from leaving a relay on.
func holdOnToOutputs() { signal.Ignore(syscall.SIGPIPE, syscall.SIGTSTP, syscall.SIGTTOU) }
