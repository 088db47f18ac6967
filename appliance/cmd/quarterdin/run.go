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
		// A log reader that goes away, or Ctrl-Z, must not leave a relay on.
		signal.Ignore(syscall.SIGPIPE, syscall.SIGTSTP, syscall.SIGTTOU)
		return appliance.Run(cmd.Context(), *config, newLog(cmd.ErrOrStderr()))
	}
	return cmd
}
