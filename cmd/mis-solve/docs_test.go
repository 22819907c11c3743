//go:build unix

package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/mis-solve/mis-solve/internal/must"
)

var codeBlock = regexp.MustCompile("(?ms)^```(\\w+) ?(\\S*)\n(.*?)^```$")

// pageScript returns the commands of a page's console blocks and their expected output. It
// writes the blocks that name a file into the folder.
func pageScript(page, folder string) (script, want string) {
	for _, block := range codeBlock.FindAllStringSubmatch(page, -1) {
		if block[2] != "" {
			must.Do(os.WriteFile(filepath.Join(folder, block[2]), []byte(block[3]), 0o600))
		}
		if block[1] != "console" {
			continue
		}
		for line := range strings.Lines(block[3]) {
			if command, ok := strings.CutPrefix(line, "$ "); ok {
				script += command
			} else {
				want += line
			}
		}
	}
	return script, want
}

func TestDocsExamples(t *testing.T) {
	for _, path := range append(must.Get(filepath.Glob("../../docs/*.md")), "../../README.md") {
		t.Run(filepath.Base(path), func(t *testing.T) {
			folder := t.TempDir()
			must.Do(os.CopyFS(filepath.Join(folder, "testdata"), os.DirFS("../../testdata")))
			script, want := pageScript(string(must.Get(os.ReadFile(path))), folder)
			if script == "" || testing.Short() {
				t.Skip("no examples, or -short is set")
			}
			for _, program := range []string{"jq", "parallel", "cbc"} {
				if _, err := exec.LookPath(program); err != nil && strings.Contains(script, program+" ") {
					t.Skip("needs " + program)
				}
			}
			script = strings.ReplaceAll(script, "python3 ", "/usr/bin/python3 ")
			if strings.Contains(script, "python3 ") &&
				exec.Command("/usr/bin/python3", "-c", "import msgpack, pandas, scipy").Run() != nil {
				t.Skip("needs python3-msgpack, python3-pandas and python3-scipy")
			}
			var stderr strings.Builder
			shell := exec.Command("bash", "-e", "-o", "pipefail", "-c", script)
			shell.Dir, shell.Stderr, shell.Env = folder, &stderr, append(os.Environ(), "HOME="+folder, "PYTHONDONTWRITEBYTECODE=1")
			shell.Env = append(shell.Env, "PYTHONPATH="+must.Get(filepath.Abs("../../python")))
			if got, err := shell.Output(); err != nil || string(got) != want {
				t.Errorf("%v\ngot:\n%swant:\n%sstandard error:\n%s", err, got, want, stderr.String())
			}
		})
	}
}
