package main

import (
	"bytes"
	"context"
	"encoding/csv"
	"encoding/json"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"syscall"
	"testing"

	. "github.com/mollify/mollify/internal/testutil"
	"github.com/mollify/mollify/paper"
)

type outcome struct {
	status   int
	out, log string
}

func invoke(ctx context.Context, in io.Reader, args ...string) outcome {
	var out, log bytes.Buffer
	status := run(ctx, args, &console{in, &out, &log})
	return outcome{status, out.String(), log.String()}
}

func succeed(t *testing.T, args ...string) outcome {
	t.Helper()
	o := invoke(t.Context(), nil, args...)
	if o.status != 0 {
		t.Fatalf("%q: status %d: %s", args, o.status, o.log)
	}
	return o
}

// columns parses the command's CSV.
func (o outcome) columns(t *testing.T, header string) [][]float64 {
	t.Helper()
	rows := Must(csv.NewReader(strings.NewReader(o.out)).ReadAll())
	if got := strings.Join(rows[0], ","); got != header {
		t.Fatalf("header %q, want %q", got, header)
	}
	columns := make([][]float64, len(rows[0]))
	for _, row := range rows[1:] {
		for j, cell := range row {
			columns[j] = append(columns[j], Must(strconv.ParseFloat(cell, 64)))
		}
	}
	return columns
}

// refuse requires a failure that prints no result and names the cause.
func refuse(t *testing.T, cause string, args ...string) {
	t.Helper()
	if o := invoke(t.Context(), strings.NewReader(""), args...); o.status == 0 || o.out != "" || !strings.Contains(o.log, cause) {
		t.Errorf("%q: status %d, %d bytes of output, and %q; want a refusal with %q", args, o.status, len(o.out), o.log, cause)
	}
}

func TestSolveAdvectionMatchesTheExactSolution(t *testing.T) {
	plot := filepath.Join(t.TempDir(), "u.SVG")
	c := succeed(t, "solve", "advection", "-n", "151", "-m", "9", "--time", "0.5", "--plot", plot).columns(t, "x,u")
	AllNear(t, "ends and count", []float64{c[0][0], c[0][151], float64(len(c[0]))}, []float64{-1, 1, 152}, 0)
	AllNear(t, "u", c[1], Map(c[0], func(x float64) float64 { return paper.AdvectionExact(x, 0.5) }), 1e-3)
	if !bytes.Contains(Must(os.ReadFile(plot)), []byte("<svg")) {
		t.Error("the plot is not SVG")
	}
}

func TestSolvePassesEveryFlagOn(t *testing.T) {
	p := paper.Burgers(5)
	p.K, p.Time, p.CFL, p.Flipped, p.FilterStrength = 3, 1, 4, true, 0.1
	o := succeed(t, strings.Fields("solve burgers -n 60 -m 5 -k 3 --time 1 --cfl 4 --source flipped --filter-strength 0.1")...)
	AllNear(t, "u", o.columns(t, "x,u")[1], Must(p.Solve(t.Context(), 60)).U, 0)
	o = succeed(t, "solve", "advection", "-n", "60", "--unregularized")
	AllNear(t, "u", o.columns(t, "x,u")[1], Must(paper.Advection(0).Solve(t.Context(), 60)).U, 0)
}

func TestBadArguments(t *testing.T) {
	for args, cause := range map[string]string{
		"solve heat":                                  "advection",
		"solve advection -n 0":                        "from 1 to 65536",
		"solve advection -n -5":                       "from 1 to 65536",
		"solve advection -n 99999999999":              "from 1 to 65536",
		"solve advection -n 60000":                    "the limit",
		"solve advection -m 0":                        "from 1 to 60",
		"solve advection -k 21":                       "from 0 to 20",
		"solve advection --time NaN":                  "finite",
		"solve advection --time -1":                   "at least 0",
		"solve advection --cfl 0":                     "greater than 0",
		"solve advection --cfl 1e-9":                  "the limit",
		"solve advection --cfl 100":                   "blew up at t =",
		"solve burgers --filter-strength Inf":         "finite",
		"solve burgers -n 100 --filter-strength 1e-4": "raise the filter strength",
		"solve burgers --plot u.gif":                  ".png or .svg",
		"solve burgers --plot no/such/folder/u.png":   "cannot write no/such/folder/u.png",
		"reproduce --literal --out main.go/results":   "cannot make the folder",
	} {
		refuse(t, cause, strings.Fields(args)...)
	}
}

func TestInterruptLeavesNothing(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	dir := t.TempDir()
	if o := invoke(ctx, nil, "reproduce", "--literal", "--out", dir); o.status != interrupted || len(Must(os.ReadDir(dir))) != 0 {
		t.Errorf("%+v, and the folder holds %v", o, Must(os.ReadDir(dir)))
	}
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, syscall.ENOSPC }

func TestFailedOutputIsAFailure(t *testing.T) {
	var log bytes.Buffer
	status := run(t.Context(), []string{"solve", "advection", "-n", "20"}, &console{nil, fullDisk{}, &log})
	if status != failed || !strings.Contains(log.String(), "cannot write the result") {
		t.Errorf("status %d: %s", status, &log)
	}
}

func TestReproduce(t *testing.T) {
	if testing.Short() {
		t.Skip("runs the whole paper")
	}
	dir := filepath.Join(t.TempDir(), "new folder")
	o := succeed(t, "reproduce", "--json", "--out", dir)
	var results paper.Results
	if err := json.Unmarshal([]byte(o.out), &results); err != nil || len(results.Claims) != 40 || len(results.Burgers) != 16 {
		t.Fatalf("%v: %d claims, %d Burgers studies", err, len(results.Claims), len(results.Burgers))
	}
	names := []string{"table1.csv", "table2.csv", "scorecard.csv", "shock.png", "results.json"}
	for i := 1; i <= 7; i++ {
		for _, kind := range []string{".png", ".svg", ".csv"} {
			names = append(names, "figure"+strconv.Itoa(i)+kind)
		}
	}
	for _, name := range names {
		if info, err := os.Stat(filepath.Join(dir, name)); err != nil || info.Size() < 100 {
			t.Errorf("%s is missing or empty", name)
		}
	}
	page := string(Must(os.ReadFile(filepath.Join(dir, "report.html"))))
	for _, link := range regexp.MustCompile(`(?:src|href)="([^"]{0,30})`).FindAllStringSubmatch(page, -1) {
		if !strings.HasPrefix(link[1], "#") && !strings.HasPrefix(link[1], "data:image/png") {
			t.Errorf("the page depends on %q", link[1])
		}
	}
	for _, c := range results.Claims {
		if !strings.Contains(page, c.ID) {
			t.Errorf("the page lacks %s", c.ID)
		}
	}
}
