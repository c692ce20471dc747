package lab

import (
	"context"
	"crypto/rand"
	"net"
	"net/http"
	"sync/atomic"
	"time"

	"github.com/mollify/mollify/cmd/mollify/internal/browser"
)

// ticketLife is how long a browser has to start.
const ticketLife = 2 * time.Minute

// visit opens the browser at an address that holds the token, and waits until the
// ticket has expired or ctx ends.
//
// Every user of the machine can read a browser's command line, for as long as it
// runs. Jupyter therefore opens a private file that redirects, but a snap or a
// Windows browser cannot read that. So the browser gets a ticket: an address on
// loopback that redirects once.
func visit(ctx context.Context, address string) error {
	ctx, cancel := context.WithTimeout(ctx, ticketLife)
	defer cancel()
	listener, err := new(net.ListenConfig).Listen(ctx, "tcp", "127.0.0.1:0")
	if err != nil {
		return err
	}
	ticket := "/" + rand.Text()
	var used atomic.Bool
	redirect := func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Cache-Control", "no-store")
		if r.URL.Path != ticket || used.Swap(true) {
			http.Error(w, "This link works once. Open the address that mollify lab printed.", http.StatusGone)
			return
		}
		http.Redirect(w, r, address, http.StatusSeeOther)
	}
	server := &http.Server{Handler: http.HandlerFunc(redirect), ReadHeaderTimeout: 10 * time.Second}
	go func() { _ = server.Serve(listener) }() // it ends with Close
	defer func() { _ = server.Close() }()

	err = browser.Open(ctx, "http://"+listener.Addr().String()+ticket)
	if err != nil && ctx.Err() == nil {
		return err
	}
	<-ctx.Done()
	return nil
}
