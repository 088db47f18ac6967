package appliance

import (
	"context"
	"fmt"
	"log/slog"
	"time"

	"quarterdin/appliance/internal/config"
	"quarterdin/appliance/telemetry"
	"quarterdin/controller/record"
)

// Notify posts one test message to a configuration's webhook. It touches no pin and no database, so the appliance may be running.
func Notify(ctx context.Context, configPath string) error {
	cfg, err := config.Read(configPath, models)
	if err != nil {
		return err
	}
	if cfg.Webhook == nil {
		return fmt.Errorf("%s has no [webhook] table", configPath)
	}
	// It has the priority of a fault, to show whether one would wake the user.
	test := record.Event{At: time.Now(), Instrument: cfg.Instruments[0].Name, Kind: "test", Text: "This is a test. Nothing is wrong"}
	if err := telemetry.NewWebhook(cfg.Webhook.URL, cfg.Webhook.Token, slog.New(slog.DiscardHandler)).Post(ctx, test); err != nil {
		return fmt.Errorf("the webhook did not take the message: %w", err)
	}
	return nil
}
