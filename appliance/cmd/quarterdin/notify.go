package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"quarterdin/appliance"
)

func notifyCommand() *cobra.Command {
	cmd := &cobra.Command{Use: "notify --config FILE", Short: "Send a test message to the webhook", Args: takes(0)}
	config := configFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		if err := appliance.Notify(cmd.Context(), *config); err != nil {
			return err
		}
		_, err := fmt.Fprintln(cmd.OutOrStdout(), "The webhook took the test message.")
		return err
	}
	return cmd
}
