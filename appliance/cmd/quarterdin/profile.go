package main

import (
	"fmt"
	"maps"
	"slices"
	"strconv"

	"github.com/spf13/cobra"

	"quarterdin/appliance"
	"quarterdin/controller/profile"
	"quarterdin/storage/schedule"
)

func unitsFlag(cmd *cobra.Command, into *string) {
	cmd.Flags().StringVar(into, "units", "", "`C or F`, for a schedule that does not say")
}

func readSchedule(path, unitsText string) (*profile.Profile, error) {
	units, err := schedule.ParseUnits(unitsText)
	if err != nil {
		return nil, fmt.Errorf("--%w", err)
	}
	return schedule.Read(path, units)
}

func profileCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use: "profile", Short: "Convert schedules, or store them in an instrument while it is not running",
		Args: cobra.NoArgs, RunE: func(cmd *cobra.Command, _ []string) error { return cmd.Help() },
	}
	cmd.AddCommand(importCommand(), convertProfileCommand(),
		libraryCommand("list", "List the stored profiles", 0, listProfiles),
		libraryCommand("delete NUMBER", "Delete a stored profile", 1, deleteProfile))
	return cmd
}

func libraryCommand(use, short string, args int, work func(*cobra.Command, *appliance.Library, []string) error) *cobra.Command {
	cmd := &cobra.Command{Use: use + " --config FILE", Short: short, Args: takes(args)}
	config := configFlag(cmd)
	instrument := cmd.Flags().String("instrument", "", "the instrument's `NAME`, if there are several")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		library, err := appliance.OpenLibrary(*config, *instrument)
		if err != nil {
			return err
		}
		return work(cmd, library, args)
	}
	return cmd
}

func importCommand() *cobra.Command {
	var units string
	var number int
	cmd := libraryCommand("import SCHEDULE", "Store a schedule as a profile", 1,
		func(cmd *cobra.Command, library *appliance.Library, args []string) error {
			p, err := readSchedule(args[0], units)
			if err == nil {
				number, err = library.Add(number, p)
			}
			if err != nil {
				return err
			}
			return printProfile(cmd, number, p)
		})
	unitsFlag(cmd, &units)
	cmd.Flags().IntVar(&number, "number", 0, "store it as profile `N`, replacing what is there (default: the first free)")
	return cmd
}

func convertProfileCommand() *cobra.Command {
	var units, format string
	cmd := &cobra.Command{
		Use: "convert SCHEDULE --to FORMAT", Short: "Write a schedule in another format, in °C", Args: takes(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			p, err := readSchedule(args[0], units)
			if err != nil {
				return err
			}
			export, err := schedule.Write(p, format)
			if err != nil {
				return fmt.Errorf("--to: %w", err)
			}
			for _, lost := range export.Lost {
				cmd.PrintErrf("quarterdin: %s cannot hold %s; toml holds everything\n", format, lost)
			}
			_, err = cmd.OutOrStdout().Write(export.Text)
			return err
		},
	}
	unitsFlag(cmd, &units)
	cmd.Flags().StringVar(&format, "to", "", "the `FORMAT`: "+schedule.Formats)
	return cmd
}

func listProfiles(cmd *cobra.Command, library *appliance.Library, _ []string) error {
	profiles, err := library.List()
	for _, number := range slices.Sorted(maps.Keys(profiles)) {
		if err == nil {
			err = printProfile(cmd, number, profiles[number])
		}
	}
	return err
}

func deleteProfile(_ *cobra.Command, library *appliance.Library, args []string) error {
	number, err := strconv.Atoi(args[0])
	if err != nil {
		return fmt.Errorf("give the profile's number, as `profile list` shows it, not %q", args[0])
	}
	return library.Delete(number)
}

func printProfile(cmd *cobra.Command, number int, p *profile.Profile) error {
	segments := "1 segment"
	if n := len(p.Segments); n != 1 {
		segments = fmt.Sprint(n, " segments")
	}
	_, err := fmt.Fprintf(cmd.OutOrStdout(), "%2d  %s: %s, peak %.1f °C, %s\n", number, p.Name, segments, p.PeakC(), hoursAndMinutes(p.Duration()))
	return err
}
