//go:build unix

package lab

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"syscall"
	"time"
)

// ownGroup keeps the terminal's Ctrl-C from reaching the process, where Jupyter
// would ask for confirmation, and makes a cancellation reach its children too.
func ownGroup(cmd *exec.Cmd) {
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	cmd.Cancel = func() error { return syscall.Kill(-cmd.Process.Pid, syscall.SIGTERM) }
}

// stopStragglers kills what is left of the session's Jupyter: kernels and cells
// run in groups of their own, and outlive a server that died. Only processes with a
// kernel's variables are touched.
// It needs /proc; elsewhere Jupyter's shutdown has to do.
func stopStragglers(marker string) {
	files, _ := filepath.Glob("/proc/[0-9]*/environ") // the pattern is valid
	for _, file := range files {
		env, err := os.ReadFile(file)
		if err != nil || !bytes.Contains(env, []byte(marker+"\x00")) {
			continue
		}
		kernel := bytes.Contains(env, []byte("JPY_PARENT_PID="))
		cell := bytes.Contains(env, []byte("GONB_TMP_DIR="))
		pid, err := strconv.Atoi(filepath.Base(filepath.Dir(file)))
		if err == nil && (kernel || cell) {
			_ = syscall.Kill(pid, syscall.SIGKILL) // it may have just ended
		}
	}
}

// lock waits until no other process holds the file. The system releases the
// lock if its holder dies.
func lock(ctx context.Context, path string, waiting func()) (unlock func(), err error) {
	f, err := os.OpenFile(path, os.O_RDWR|os.O_CREATE, 0o666)
	if err != nil {
		return nil, fmt.Errorf("cannot write to the cache: %w", err)
	}
	unlock = func() { _ = f.Close() } // nothing was written
	for try := 0; ; try++ {
		err := syscall.Flock(int(f.Fd()), syscall.LOCK_EX|syscall.LOCK_NB)
		heldByAnother := errors.Is(err, syscall.EWOULDBLOCK)
		if !heldByAnother {
			return unlock, nil // also on a file system without locks
		}
		if try == 0 {
			waiting()
		}
		select {
		case <-ctx.Done():
			unlock()
			return nil, ctx.Err()
		case <-time.After(200 * time.Millisecond):
		}
	}
}
