package main

import (
	"bytes"
	"context"
	"encoding/json"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/mis-solve/mis-solve/cmd/internal/gen"
	"github.com/mis-solve/mis-solve/internal/must"
)

// solveAndVerify solves with a certificate, and has verify check it.
func solveAndVerify(t *testing.T, instance []string, flags ...string) (result answer) {
	t.Helper()
	var stdout, stderr bytes.Buffer
	solution := filepath.Join(t.TempDir(), "out.sol")
	if run(context.Background(), slices.Concat(instance, flags, []string{"--json", "--certificate", "-o", solution}), &stdout, &stderr) != 0 {
		t.Fatal(stderr.String())
	}
	must.Do(json.Unmarshal(stdout.Bytes(), &result))
	if run(context.Background(), slices.Concat([]string{"verify", "--solution", solution}, instance), &stdout, &stderr) != 0 {
		t.Fatal(stderr.String())
	}
	return result
}

func checkOptimum(t *testing.T, instance []string, optimum int, least float64) {
	t.Helper()
	r := solveAndVerify(t, instance)
	if r.Size > optimum || r.UpperBound < optimum || r.Size < int(least*float64(optimum)) {
		t.Errorf("size %d, bound %d, optimum %d", r.Size, r.UpperBound, optimum)
	}
	if r.Guarantee < 0.5 { // three matroids
		return
	}
	if r.OracleCalls > 40*int64(r.Elements) {
		t.Errorf("%d calls for %d elements", r.OracleCalls, r.Elements)
	}
	r = solveAndVerify(t, instance, "--exact")
	if r.Size != optimum || !r.Optimal {
		t.Errorf("exact: size %d, bound %d, optimum %d", r.Size, r.UpperBound, optimum)
	}
}

// The public files, with optima from outside solvers, are not part of the project.
func TestPublicFiles(t *testing.T) {
	const folder = "../../../shared/real"
	table, err := os.ReadFile(filepath.Join(folder, "EXPECTED.tsv"))
	if err != nil || testing.Short() {
		t.Skip("the public files are not beside the project, or -short is set")
	}
	for _, row := range strings.Split(strings.TrimSpace(string(table)), "\n")[1:] {
		fields := strings.Split(row, "\t")
		t.Run(fields[0]+" "+fields[1], func(t *testing.T) {
			args := strings.Fields(strings.ReplaceAll(fields[1], "{}", filepath.Join(folder, fields[0])))
			checkOptimum(t, args, must.Get(strconv.Atoi(fields[2])), 0.99)
		})
	}
}

func TestGeneratedOptima(t *testing.T) {
	for _, family := range gen.Families {
		for _, n := range []int{1, 2, 61} {
			t.Run(family.Name+strconv.Itoa(n), func(t *testing.T) {
				file := filepath.Join(t.TempDir(), "instance.msgpack")
				if run(context.Background(), []string{"gen", family.Name, strconv.Itoa(n), "-q", "-o", file}, os.Stdout, os.Stderr) != 0 {
					t.Fatal("gen failed")
				}
				optimum := must.Get(family.Make(n, 1, false)).Optimum
				if optimum == gen.Unknown { // a verified certificate is the truth then
					optimum = solveAndVerify(t, []string{file}, "--exact").Size
				}
				least := 0.95
				if family.Name == "threeway" {
					least = 0.7
				}
				checkOptimum(t, []string{file}, optimum, least)
			})
		}
	}
}

// The cases are small files in the shapes that other programs write. Where one is ambiguous, an
// error or a warning will do.
func TestCases(t *testing.T) {
	t.Chdir("../../testdata/cases")
	for _, row := range strings.Split(strings.TrimSpace(string(must.Get(os.ReadFile("CASES.tsv")))), "\n")[1:] {
		fields := strings.Split(row, "\t")
		var stdout bytes.Buffer
		var result answer
		failed := run(context.Background(), append(strings.Fields(fields[0]), "--json"), &stdout, io.Discard) != 0
		must.Do(json.Unmarshal(stdout.Bytes(), &result))
		warned := slices.ContainsFunc(result.Warnings, func(warning string) bool { return !strings.Contains(warning, "weights") })
		right := !failed && strconv.Itoa(result.Size) == fields[1]
		if !right && (fields[2] != "says" || !failed && (!warned || fields[1] == "-")) {
			t.Errorf("%s: %s", fields[0], stdout.String())
		}
	}
}

type answer struct {
	Elements, Size int
	UpperBound     int   `json:"upper_bound"`
	OracleCalls    int64 `json:"oracle_calls"`
	Optimal        bool
	Guarantee      float64
	Warnings       []string
}
