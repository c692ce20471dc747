package lab

import (
	"cmp"
	_ "embed"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
)

//go:embed go.sh
var goScript string

// A kernelSpec tells Jupyter how to start a kernel. It is the file kernel.json.
type kernelSpec struct {
	Argv          []string          `json:"argv"`
	Env           map[string]string `json:"env"` // values may hold ${NAME}
	DisplayName   string            `json:"display_name"`
	Language      string            `json:"language"`
	InterruptMode string            `json:"interrupt_mode,omitempty"`
}

// kernelGo is the go command as the kernel sees it.
func (s *session) kernelGo() string { return filepath.Join(s.temp, "bin", "go") }

// adoptKernel copies the kernel registered in dir to a data folder of the session.
// The folder around dir may hold extensions and other kernels, which stay out.
func (s *session) adoptKernel(dir string) (kernelSpec, error) {
	spec, err := readKernelSpec(dir)
	if err != nil {
		return spec, err
	}
	first := strings.ReplaceAll(filepath.Dir(s.kernelGo()), "$", "$$")
	spec.Env["PATH"] = first + ":" + cmp.Or(spec.Env["PATH"], "${PATH}")
	text, err := json.Marshal(spec)
	if err != nil {
		return spec, err
	}
	s.kernelData = filepath.Join(s.temp, "data")
	private := filepath.Join(s.kernelData, "kernels", "gonb")
	err = errors.Join(
		put(filepath.Join(private, "kernel.json"), string(text), 0o600),
		put(s.kernelGo(), goScript, 0o700),
	)
	if logo, missing := os.ReadFile(filepath.Join(dir, "logo-svg.svg")); missing == nil {
		err = errors.Join(err, put(filepath.Join(private, "logo-svg.svg"), string(logo), 0o600))
	}
	return spec, err
}

// readKernelSpec reads the kernel registered in dir, in a form that works from any folder.
func readKernelSpec(dir string) (kernelSpec, error) {
	var spec kernelSpec
	path := filepath.Join(dir, "kernel.json")
	text, err := os.ReadFile(path)
	if err != nil {
		return spec, err
	}
	if err := json.Unmarshal(text, &spec); err != nil {
		return spec, fmt.Errorf("%s: %w", path, err)
	}
	if len(spec.Argv) == 0 {
		return spec, fmt.Errorf("%s names no program", path)
	}
	for i, word := range spec.Argv {
		spec.Argv[i] = strings.ReplaceAll(word, "{resource_dir}", dir)
	}
	if spec.Env == nil {
		spec.Env = map[string]string{}
	}
	return spec, nil
}

// environment returns the variables that Jupyter adds for the kernel, given the
// PATH that Jupyter has.
func (spec kernelSpec) environment(path string) []string {
	lookUp := func(name string) string {
		switch name {
		case "$":
			return "$"
		case "PATH":
			return path
		}
		return os.Getenv(name)
	}
	var env []string
	for name, value := range spec.Env {
		env = append(env, name+"="+os.Expand(value, lookUp))
	}
	return env
}
