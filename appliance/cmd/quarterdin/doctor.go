package main

import (
	"github.com/spf13/cobra"

	"quarterdin/appliance"
)

func doctorCommand() *cobra.Command {
	var opts appliance.DoctorOptions
	cmd := &cobra.Command{Use: "doctor --config FILE", Short: "Check the configuration and probe each device", Args: takes(0)}
	config := configFlag(cmd)
	cmd.Flags().StringArrayVar(&opts.Pulse, "pulse", nil, "switch the `OUTPUT` of that name on for 2 s; may be repeated")
	cmd.Flags().BoolVar(&opts.Watch, "watch", false, "repeat the readings every second, until Ctrl-C")
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		holdOnToOutputs()
		return appliance.Doctor(cmd.Context(), *config, opts, cmd.OutOrStdout())
	}
	return cmd
}
