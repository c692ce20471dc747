package lab

import (
	"cmp"
	"context"
	"crypto/rand"
	"encoding/json"
	"fmt"
	"net"
	"net/netip"
	"os"
	"path/filepath"
	"strconv"
	"time"
)

const firstPage = "/lab/tree/notebooks/01-particles.ipynb"

// serve runs JupyterLab until ctx ends or the user shuts it down.
func (s *session) serve(ctx context.Context) error {
	token := rand.Text()
	if err := s.writeServerConfig(token); err != nil {
		return err
	}
	log, err := os.Create(filepath.Join(s.cache, "jupyter.log"))
	if err != nil {
		return err
	}
	defer func() { _ = log.Close() }() // only Jupyter writes to it

	s.say("Starting JupyterLab in %s", s.root)
	cmd := s.jupyter(ctx, "-m", "jupyterlab")
	cmd.Stdout, cmd.Stderr = log, log
	if err := cmd.Start(); err != nil {
		return err
	}
	ended := make(chan error, 1)
	go func() { ended <- cmd.Wait() }()

	visiting, stopVisiting := context.WithCancel(ctx)
	defer stopVisiting()
	visited := make(chan error, 1)

	poll := time.NewTicker(50 * time.Millisecond)
	defer poll.Stop()
	for {
		select {
		case err := <-ended:
			if err == nil || ctx.Err() != nil {
				s.say("JupyterLab has stopped.")
				return nil
			}
			text, _ := os.ReadFile(log.Name()) // without it the message is only shorter
			return fmt.Errorf("JupyterLab stopped: %w%s\nIts log is %s", err, tail(string(text)), log.Name())
		case err := <-visited:
			if err != nil {
				s.say("Open that address in a browser: %v", err)
			}
		case <-poll.C:
			host, ok := s.serverAddress()
			if !ok {
				continue
			}
			poll.Stop()
			address := "http://" + host + firstPage + "?token=" + token
			s.say("JupyterLab is running. Press Ctrl-C to stop it.")
			if _, err := fmt.Fprintln(s.Out, address); err != nil {
				s.say("cannot print its address: %v", err)
			}
			if !s.NoBrowser {
				go func() { visited <- visit(visiting, address) }()
			}
		}
	}
}

// writeServerConfig passes the token in a private file, since any user can read a
// command line.
func (s *session) writeServerConfig(token string) error {
	retries := 0
	if s.Port == 0 {
		retries = 50
	}
	type section = map[string]any
	config, err := json.Marshal(map[string]section{
		"IdentityProvider": {"token": token},
		"ServerApp": {
			"ip":                s.Listen,
			"port":              cmp.Or(s.Port, 8888),
			"port_retries":      retries,
			"root_dir":          s.root,
			"open_browser":      false,
			"allow_root":        os.Geteuid() == 0,
			"default_url":       firstPage,
			"terminals_enabled": false,
		},
		"LabApp": {
			"default_url":       firstPage,
			"open_browser":      false,
			"extension_manager": "readonly",
		},
	})
	if err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(s.temp, "jupyter_server_config.json"), config, 0o600)
}

// serverAddress reads the port from the file that Jupyter writes when it is up.
func (s *session) serverAddress() (string, bool) {
	entries, _ := os.ReadDir(s.temp) // the next poll tries again
	for _, entry := range entries {
		if ok, _ := filepath.Match("jpserver-*.json", entry.Name()); !ok {
			continue
		}
		var server struct{ Port int }
		data, err := os.ReadFile(filepath.Join(s.temp, entry.Name()))
		if err != nil {
			continue
		}
		if err := json.Unmarshal(data, &server); err != nil {
			continue // Jupyter is still writing it
		}
		host := s.Listen
		if netip.MustParseAddr(host).IsUnspecified() {
			host = "127.0.0.1"
		}
		address := net.JoinHostPort(host, strconv.Itoa(server.Port))
		conn, err := net.DialTimeout("tcp", address, time.Second)
		if err == nil {
			_ = conn.Close() // nothing was sent
			return address, true
		}
	}
	return "", false
}
