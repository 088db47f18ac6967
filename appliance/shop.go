package appliance

import (
	"cmp"
	"context"
	"crypto/tls"
	"crypto/x509"
	"net"
	"net/netip"
	"os"
	"time"

	"quarterdin/appliance/internal/link"
	"quarterdin/appliance/internal/task"
	"quarterdin/appliance/telemetry"
)

func (a *appliance) sources() (all []telemetry.Source) {
	for i, in := range a.instruments {
		all = append(all, telemetry.Source{Name: in.Name(), Model: a.cfg.Instruments[i].Model.Name, Snapshot: in.Snapshot})
	}
	return all
}

// startShop starts the links to other systems. None of them needs its peer to be there.
func (a *appliance) startShop(ctx context.Context, group *task.Group) error {
	keep := func(name string, run func(context.Context)) {
		group.Go(name, func(ctx context.Context) error {
			// A peer should hear nothing, and not a sensor fault, until the first reading.
			await(ctx, a.scanning)
			run(ctx)
			return nil
		})
	}
	if c := a.cfg.Webhook; c != nil {
		webhook := telemetry.NewWebhook(c.URL, c.Token, a.log)
		a.journal.Subscribe(webhook.Tell)
		keep("the webhook", webhook.Run)
	}
	if a.cfg.MQTT != nil {
		opts, err := a.mqttOptions()
		if err != nil {
			return err
		}
		publisher := telemetry.NewMQTT(opts, a.sources(), a.log)
		a.journal.Subscribe(publisher.Tell)
		keep("MQTT", publisher.Run)
	}
	if c := a.cfg.ModbusTCP; c != nil {
		listener, err := new(net.ListenConfig).Listen(ctx, "tcp", c.Listen)
		if err != nil {
			return a.cfg.Doc.Errorf("modbus_tcp.listen", "%w", err)
		}
		server := &link.TCP{Allow: c.Allowed, Writes: c.Writes, Slaves: func(master netip.Addr) (slaves []link.Slave) {
			for i := range a.instruments {
				slaves = append(slaves, a.slave(i, "the Modbus TCP master at "+master.String()))
			}
			return slaves
		}}
		keep("Modbus TCP", func(ctx context.Context) { server.Serve(ctx, listener) })
	}
	return nil
}

func (a *appliance) mqttOptions() (telemetry.MQTTOptions, error) {
	c := a.cfg.MQTT
	machine, _ := os.Hostname() // without one there is the fallback
	opts := telemetry.MQTTOptions{
		Broker: c.Broker, Username: c.Username, Password: c.Password, TLS: &tls.Config{MinVersion: tls.VersionTLS12},
		Topic: cmp.Or(c.Topic, "quarterdin/"+cmp.Or(machine, "pi")), Discovery: c.Discovery, Period: time.Duration(c.PeriodS * float64(time.Second)),
	}
	if c.Authority != "" {
		pem, err := os.ReadFile(c.Authority)
		if opts.TLS.RootCAs = x509.NewCertPool(); err != nil {
			return opts, a.cfg.Doc.Errorf("mqtt.tls_authority", "%w", err)
		} else if !opts.TLS.RootCAs.AppendCertsFromPEM(pem) {
			return opts, a.cfg.Doc.Errorf("mqtt.tls_authority", "%s holds no PEM certificate", c.Authority)
		}
	}
	if c.Certificate != "" {
		pair, err := tls.LoadX509KeyPair(c.Certificate, c.Key)
		if err != nil {
			return opts, a.cfg.Doc.Errorf("mqtt.tls_certificate", "%w", err)
		}
		opts.TLS.Certificates = []tls.Certificate{pair}
	}
	return opts, nil
}
