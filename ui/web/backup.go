package web

import (
	"io"
	"net/http"
)

// streamer is an Appliance that need not hold a backup's text in memory.
type streamer interface {
	// WriteBackup writes nothing if it refuses.
	WriteBackup(io.Writer) error
	RestoreFrom(name string, backup io.Reader) error
}

// download begins the answer at its first byte, so that a refusal can still take its place.
type download struct {
	w     http.ResponseWriter
	begun bool
}

func (d *download) Write(p []byte) (int, error) {
	if !d.begun {
		d.begun = true
		d.w.Header().Set("Content-Type", "application/json")
		d.w.Header().Set("Content-Disposition", "attachment; filename=quarterdin-backup.json")
	}
	return d.w.Write(p)
}

func backup(c *call) error {
	out := &download{w: c.w}
	err := writeBackup(c.appliance, out)
	if err != nil && out.begun {
		breakOff()
	}
	return err
}

func writeBackup(a Appliance, w io.Writer) error {
	if s, ok := a.(streamer); ok {
		return s.WriteBackup(w)
	}
	text, err := a.Backup()
	if err == nil {
		_, err = w.Write(text)
	}
	return err
}

func restore(c *call) error {
	err := restoreFrom(c.appliance, c.URL.Query().Get("name"), c.Body)
	if err == nil {
		reply(c.w, http.StatusOK, none{})
	}
	return err
}

func restoreFrom(a Appliance, name string, body io.Reader) error {
	if s, ok := a.(streamer); ok {
		return s.RestoreFrom(name, body)
	}
	text, err := io.ReadAll(body)
	if err != nil {
		return err
	}
	return a.Restore(name, text)
}
