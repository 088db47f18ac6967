package appliance

import (
	"context"
	"errors"
	"fmt"
	"net"
	"os"
	"path/filepath"
	"time"

	"quarterdin/appliance/internal/config"
	"quarterdin/appliance/internal/task"
	"quarterdin/appliance/telemetry"
	"quarterdin/controller/profile"
	"quarterdin/controller/record"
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

const socketName = "control.sock"

// atSocket gives work a short name for the socket in a state folder, however long that folder's own is.
func atSocket(stateDir string, work func(path string) error) error {
	dir, err := os.Open(stateDir)
	if err != nil {
		return err
	}
	return errors.Join(work(fmt.Sprintf("/proc/self/fd/%d/%s", dir.Fd(), socketName)), dir.Close())
}

// startSocket serves the API to the commands. Control does not depend on it.
func (a *appliance) startSocket(group *task.Group) {
	var listener *net.UnixListener
	name := filepath.Join(a.cfg.StateDir, socketName)
	_ = os.Remove(name) // the lock on the settings shows that nobody is serving it
	err := atSocket(a.cfg.StateDir, func(path string) (err error) {
		if listener, err = net.ListenUnix("unix", &net.UnixAddr{Name: path}); err != nil {
			return err
		}
		listener.SetUnlinkOnClose(false)
		if err = os.Chmod(name, 0o660); err != nil {
			return errors.Join(err, listener.Close())
		}
		return nil
	})
	if err != nil {
		a.log.Error("status, start, stop and the like will not work; control goes on", "socket", name, "error", err)
		return
	}
	group.Go("the local socket", func(ctx context.Context) error {
		defer func() { _ = os.Remove(name) }() // the next start would too
		return web.Serve(ctx, listener, webOptions(a.served, web.Access{Local: true}))
	})
}

// StateDir finds the state folder of the appliance that a configuration file describes, or with none the service's.
func StateDir(configPath string) (string, error) {
	if configPath == "" {
		if cfg, err := config.Read(DefaultConfig, models); err == nil {
			return cfg.StateDir, nil
		}
		return config.DefaultStateDir, nil // a mistake in the file must not stand in the way of a stop
	}
	cfg, err := config.Read(configPath, models)
	if err != nil {
		return "", err
	}
	return cfg.StateDir, nil
}

// ErrNotRunning is in the error from Dial when nothing answers.
var ErrNotRunning = errors.New("no quarterdin is running")

// Dial connects to the API of the appliance that is running on a state folder.
func Dial(ctx context.Context, stateDir string) (conn net.Conn, err error) {
	err = atSocket(stateDir, func(path string) (err error) {
		conn, err = new(net.Dialer).DialContext(ctx, "unix", path)
		return err
	})
	switch {
	case errors.Is(err, os.ErrPermission):
		return nil, fmt.Errorf("you may not use %s; try sudo", filepath.Join(stateDir, socketName))
	case err != nil:
		return nil, fmt.Errorf("%w on %s; start it, or name another with --config or --state", ErrNotRunning, stateDir)
	default:
		return conn, nil
	}
}
