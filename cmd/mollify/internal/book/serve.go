package book

import (
	"context"
	"errors"
	"net"
	"net/http"
	"os"
	"strings"
	"time"
)

// Serve offers the book in dir on a free port of the loopback address, until the
// context ends. It calls ready with the address, and stops if that fails.
func Serve(ctx context.Context, dir string, ready func(address string) error) error {
	listener, err := new(net.ListenConfig).Listen(ctx, "tcp", "127.0.0.1:0")
	if err != nil {
		return err
	}
	host := listener.Addr().String()
	_, port, _ := strings.Cut(host, ":")
	files := http.FileServerFS(os.DirFS(dir))
	server := &http.Server{
		ReadHeaderTimeout: 10 * time.Second,
		Handler: http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			// A web site that points its own name at this machine must not read a reader's notebooks.
			if r.Host != host && r.Host != "localhost:"+port {
				http.Error(w, "The book is at http://"+host, http.StatusForbidden)
				return
			}
			w.Header().Set("Cache-Control", "no-cache") // a rebuild shows at once
			files.ServeHTTP(w, r)
		}),
	}
	failed := make(chan error, 1)
	go func() { failed <- server.Serve(listener) }()
	if err := ready("http://" + host + "/"); err != nil {
		return errors.Join(err, server.Close())
	}
	select {
	case err := <-failed:
		return err
	case <-ctx.Done():
		return server.Close()
	}
}
