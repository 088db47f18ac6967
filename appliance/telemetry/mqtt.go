package telemetry

import (
	"context"
	"crypto/tls"
	"encoding/json"
	"errors"
	"fmt"
	"log/slog"
	"strings"
	"time"

	paho "github.com/eclipse/paho.mqtt.golang"

	"quarterdin/controller/param"
	"quarterdin/controller/record"
)

const (
	brokerTimeout = 5 * time.Second
	// A lost broker is tried again after the first of these, and then ever more slowly up to the second.
	firstRetry, lastRetry = time.Second, 30 * time.Second
)

// MQTTOptions is where and how to publish.
type MQTTOptions struct {
	Broker, Username, Password string
	// TLS is asked for each connection, so a renewed certificate needs no restart.
	TLS func() (*tls.Config, error)
	// Topic leads every topic, and Discovery leads Home Assistant's, if it is set.
	Topic, Discovery string
	Period           time.Duration
}

// MQTT publishes state and events. It subscribes to nothing.
type MQTT struct {
	MQTTOptions
	sources []Source
	log     *slog.Logger
	events  queue
	unsent  *record.Event
}

// NewMQTT returns a publisher that is not connected yet.
func NewMQTT(opts MQTTOptions, sources []Source, log *slog.Logger) *MQTT {
	return &MQTT{MQTTOptions: opts, sources: sources, log: log, events: make(queue, maxQueued)}
}

// Tell takes an event. It never blocks.
func (m *MQTT) Tell(e record.Event) { m.events.offer(e) }

// Run keeps a connection up until ctx ends.
func (m *MQTT) Run(ctx context.Context) {
	var told string
	for pause := time.Duration(0); ctx.Err() == nil; {
		began := time.Now()
		err := m.connection(ctx)
		// One that ends at once is no recovery: two appliances with one topic throw each other out.
		if time.Since(began) > lastRetry {
			pause, told = 0, ""
		}
		if ctx.Err() == nil && err.Error() != told {
			told = err.Error()
			m.log.Warn("there is no connection to the MQTT broker; control goes on", "error", err)
		}
		pause = min(max(2*pause, firstRetry), lastRetry)
		select {
		case <-ctx.Done():
		case <-time.After(pause):
		}
	}
}

func await(ctx context.Context, token paho.Token) error {
	select {
	case <-token.Done():
		return token.Error()
	case <-ctx.Done():
		return ctx.Err()
	case <-time.After(brokerTimeout):
		return errors.New("no answer in time")
	}
}

// connection lasts until the broker or ctx ends. Each tells everything again, as a broker may have forgotten it.
func (m *MQTT) connection(ctx context.Context) error {
	const goodbye = 300 * time.Millisecond
	security, err := m.TLS()
	if err != nil {
		return err
	}
	availability, lost := m.Topic+"/availability", make(chan error, 1)
	client := paho.NewClient(paho.NewClientOptions().AddBroker(m.Broker).SetClientID(m.id()).
		SetUsername(m.Username).SetPassword(m.Password).SetTLSConfig(security).SetWill(availability, "offline", 1, true).
		SetAutoReconnect(false).SetConnectTimeout(brokerTimeout).SetWriteTimeout(time.Second).
		SetConnectionLostHandler(func(_ paho.Client, err error) { lost <- err }))
	defer client.Disconnect(uint(goodbye.Milliseconds()))
	if err := await(ctx, client.Connect()); err != nil {
		return err
	}
	m.log.Info("connected to the MQTT broker")
	// An orderly end does not set the will off.
	defer func() { client.Publish(availability, 1, true, "offline").WaitTimeout(goodbye) }()
	publish := func(topic string, retained bool, body []byte) {
		if err == nil {
			err = await(ctx, client.Publish(topic, 1, retained, body))
		}
	}
	for _, s := range m.sources {
		for topic, entity := range m.entities(s) {
			publish(topic, true, asJSON(entity))
		}
	}
	publish(availability, true, []byte("online"))
	tick := time.NewTicker(m.Period)
	defer tick.Stop()
	for err == nil {
		if e := m.unsent; e != nil {
			if publish(m.Topic+"/"+e.Instrument+"/event", false, asJSON(e)); err == nil {
				m.unsent = nil
			}
		}
		for _, s := range m.sources {
			publish(m.Topic+"/"+s.Name+"/state", true, asJSON(stateOf(new(s.Snapshot()))))
		}
		if err == nil {
			err = m.wait(ctx, tick.C, lost)
		}
	}
	return err
}

func (m *MQTT) wait(ctx context.Context, tick <-chan time.Time, lost <-chan error) error {
	select {
	case <-ctx.Done():
		return ctx.Err()
	case err := <-lost:
		return fmt.Errorf("the connection was lost (does another appliance have this topic?): %w", err)
	case e := <-m.events:
		m.unsent = &e
	case <-tick:
	}
	return nil
}

func asJSON[T any](value T) []byte {
	body, _ := json.Marshal(value) // these types hold only text and finite numbers
	return body
}

func (m *MQTT) id() string { return strings.NewReplacer("/", "_", ".", "_").Replace(m.Topic) }

// entity is how Home Assistant is told of one value.
type entity struct {
	Name         string            `json:"name"`
	UniqueID     string            `json:"unique_id"`
	StateTopic   string            `json:"state_topic"`
	Availability string            `json:"availability_topic"`
	Template     string            `json:"value_template"`
	Unit         string            `json:"unit_of_measurement,omitempty"`
	Class        string            `json:"device_class,omitempty"`
	StateClass   string            `json:"state_class,omitempty"`
	Device       map[string]string `json:"device"`
}

// entities are an instrument's, by their discovery topics.
func (m *MQTT) entities(s Source) map[string]entity {
	if m.Discovery == "" {
		return nil
	}
	process := entity{StateClass: "measurement"}
	if snap := s.Snapshot(); snap.Resolve(param.Process) == param.Temperature {
		process.Unit, process.Class = "°C", "temperature"
	}
	device, all := m.id()+"_"+s.Name, map[string]entity{}
	add := func(kind, key, name string, e entity) {
		if e.Template == "" {
			e.Template = "{{ value_json." + key + " }}"
		}
		e.Name, e.UniqueID, e.StateTopic, e.Availability = name, device+"_"+key, m.Topic+"/"+s.Name+"/state", m.Topic+"/availability"
		e.Device = map[string]string{"identifiers": device, "name": s.Name, "manufacturer": "quarterdin", "model": s.Model}
		all[m.Discovery+"/"+kind+"/"+device+"/"+key+"/config"] = e
	}
	add("sensor", "pv", "Process value", process)
	add("sensor", "setpoint", "Setpoint", process)
	add("sensor", "output_pct", "Output", entity{Unit: "%", StateClass: "measurement"})
	add("sensor", "status", "Status", entity{})
	add("sensor", "time_left_s", "Time left", entity{Unit: "s", Class: "duration"})
	add("binary_sensor", "problem", "Problem", entity{Class: "problem", Template: "{{ 'ON' if value_json.problem else 'OFF' }}"})
	return all
}
