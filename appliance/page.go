package appliance

import (
	"bytes"
	"context"
	"errors"
	"io"
	"os"
	"time"

	"quarterdin/appliance/telemetry"
	"quarterdin/controller/profile"
	"quarterdin/controller/record"
	"quarterdin/storage"
	"quarterdin/storage/schedule"
	"quarterdin/storage/textfile"
	"quarterdin/ui/web"
)

// served is an appliance as the page and the API see it.
type served struct {
	*appliance
}

func (s served) Scanning() bool { return s.scanning() }

func (s served) Now() time.Time { return s.journal.Now() }

func (s served) Running(instrument string) (record.Run, bool) { return s.journal.Running(instrument) }

func (s served) History() (web.History, error) { return s.journal.Read() }

func (s served) WriteBackup(w io.Writer) error { return storage.WriteBackup(w, s.contents()) }

func (s served) Restore(name string, raw []byte) error {
	return s.RestoreFrom(name, bytes.NewReader(raw))
}

func (s served) Instruments(by string) (all []web.Instrument) {
	for i, in := range s.instruments {
		m := s.cfg.Instruments[i].Model
		all = append(all, web.Instrument{Instrument: s.journal.For(in, by), Model: m.Name, Layout: m.Layout})
	}
	return all
}

func webOptions(current func() web.Appliance, access web.Access) web.Options {
	return web.Options{
		Appliance: current, Access: access,
		ReadSchedule: func(name string, raw []byte, unitsText string) (*profile.Profile, error) {
			units, err := schedule.ParseUnits(unitsText)
			if err != nil {
				return nil, err
			}
			file, err := textfile.Decode(name, raw)
			if err != nil {
				return nil, err
			}
			p, err := schedule.Parse(file, units)
			if errors.Is(err, schedule.ErrNoUnits) {
				err = file.Errorf(0, "%w", web.ErrNoUnits)
			}
			return p, err
		},
		WriteSchedule: func(p *profile.Profile, format string) (web.File, error) {
			export, err := schedule.Write(p, format)
			return web.File(export), err
		},
	}
}

func (a *appliance) served() web.Appliance { return served{a} }

// servePage is the web server that the configuration file asks for.
func (a *appliance) servePage(ctx context.Context) (err error) {
	c := a.cfg.HTTP
	access := c.Access()
	if name, err := os.Hostname(); err == nil {
		access.Hosts = append(access.Hosts, name, name+".local")
	}
	if access.Certificate, err = a.cfg.PageCertificate(); err != nil {
		return err
	}
	listener, err := web.Listen(ctx, c.Listen, access)
	if err != nil {
		return a.cfg.Doc.Errorf("http.listen", "%w", err)
	}
	options := webOptions(a.served, access)
	if c.Metrics {
		options.Metrics = telemetry.Metrics(a.sources())
	}
	return web.Serve(ctx, listener, options)
}
