package appliance

import (
	"cmp"
	"context"
	"net"
	"net/netip"
	"os"
	"time"

	"quarterdin/appliance/internal/link"
	"quarterdin/appliance/internal/task"
	"quarterdin/appliance/telemetry"
	"quarterdin/ui/web"
)

func (a *appliance) sources() (all []telemetry.Source) {
	for i, in := range a.instruments {
		all = append(all, telemetry.Source{Name: in.Name(), Model: a.cfg.Instruments[i].Model.Name, Snapshot: in.Snapshot})
	}
	return all
}

// persist runs a link to the network, and tries again while it cannot be set up. Control must not depend on
// a port or a key file, least of all when the router is still starting after the same power cut.
func (a *appliance) persist(group *task.Group, name string, run func(context.Context) error) {
	const pause = 5 * time.Second
	group.Go(name, func(ctx context.Context) error {
		for told := ""; ctx.Err() == nil; {
			if err := run(ctx); err != nil && ctx.Err() == nil && err.Error() != told {
				told = err.Error()
				a.log.Error(name+" is not running; control goes on, and it is tried again", "error", err)
			}
			select {
			case <-ctx.Done():
			case <-time.After(pause):
			}
		}
		return nil
	})
}

// startShop starts the links to other systems. None of them needs its peer to be there.
func (a *appliance) startShop(group *task.Group) {
	keep := func(name string, run func(context.Context) error) {
		a.persist(group, name, func(ctx context.Context) error {
			// A peer should hear nothing, and not a sensor fault, until the first reading.
			await(ctx, a.scanning)
			return run(ctx)
		})
	}
	if c := a.cfg.Webhook; c != nil {
		webhook := telemetry.NewWebhook(c.URL, c.Token, a.log)
		webhook.ReportTo(a.journal.Note)
		a.webhook.Store(webhook)
		a.journal.Subscribe(webhook.Tell)
		keep("the webhook", func(ctx context.Context) error { webhook.Run(ctx); return nil })
	}
	if c := a.cfg.MQTT; c != nil {
		machine, _ := os.Hostname() // without one there is the fallback
		publisher := telemetry.NewMQTT(telemetry.MQTTOptions{
			Broker: c.Broker, Username: c.Username, Password: c.Password, TLS: a.cfg.BrokerTLS,
			Topic: cmp.Or(c.Topic, "quarterdin/"+cmp.Or(machine, "pi")), Discovery: c.Discovery, Period: time.Duration(c.PeriodS * float64(time.Second)),
		}, a.sources(), a.log)
		a.journal.Subscribe(publisher.Tell)
		keep("MQTT", func(ctx context.Context) error { publisher.Run(ctx); return nil })
	}
	if a.cfg.ModbusTCP != nil {
		keep("Modbus TCP", a.serveModbusTCP)
	}
}

// Alerts are the troubles of the links, for the page and the API.
func (s served) Alerts() []web.Alert {
	webhook := s.webhook.Load()
	if webhook == nil {
		return nil
	}
	trouble := webhook.Trouble()
	if trouble == "" {
		return nil
	}
	return []web.Alert{{
		Title:  "Notifications are not arriving",
		Advice: "The webhook failed: " + trouble + ". Check its url and token in the configuration file, and the network",
	}}
}

func (a *appliance) serveModbusTCP(ctx context.Context) error {
	c := a.cfg.ModbusTCP
	listener, err := new(net.ListenConfig).Listen(ctx, "tcp", c.Listen)
	if err != nil {
		return a.cfg.Doc.Errorf("modbus_tcp.listen", "%w", err)
	}
	server := &link.TCP{Allow: c.Allowed, Writes: c.Writes, Log: a.log, Slaves: func(master netip.Addr) (slaves []link.Slave) {
		for i := range a.instruments {
			slaves = append(slaves, a.slave(i, "the Modbus TCP master at "+master.String()))
		}
		return slaves
	}}
	server.Serve(ctx, listener)
	return nil
}
