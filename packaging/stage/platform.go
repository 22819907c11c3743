package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

// A platform is a target of the go command.
type platform struct{ system, processor string }

// compile writes a stripped program, with its version, into a folder that it makes.
func (p platform) compile(program, folder string) error {
	args := []string{"build", "-buildvcs=auto", "-ldflags=-s -w", "-o", folder + string(filepath.Separator)}
	// GOFLAGS=-trimpath=false lets a check share the cache of ordinary builds.
	if !strings.Contains(os.Getenv("GOFLAGS"), "-trimpath") {
		args = append(args, "-trimpath")
	}
	_, err := p.runGo(append(args, program)...)
	return err
}

// A goPackage is what go list says of a package. Those of the standard library have no Module.
type goPackage struct {
	ImportPath, Dir string
	Module          *goModule
}

type goModule struct {
	Path, Version string
	Main          bool
}

// linkedPackages lists the packages that go into a program.
func (p platform) linkedPackages(program string) ([]goPackage, error) {
	output, err := p.runGo("list", "-deps", "-json=ImportPath,Dir,Module", program)
	if err != nil {
		return nil, err
	}
	var packages []goPackage
	for decoder := json.NewDecoder(bytes.NewReader(output)); decoder.More(); {
		var pkg goPackage
		if err := decoder.Decode(&pkg); err != nil {
			return nil, fmt.Errorf("go list: %w", err)
		}
		packages = append(packages, pkg)
	}
	return packages, nil
}

// runGo returns the output of the go command, set for a static program that runs on any processor of the platform.
func (p platform) runGo(args ...string) ([]byte, error) {
	cmd := exec.Command("go", args...)
	cmd.Env = append(os.Environ(), "GOOS="+p.system, "GOARCH="+p.processor, "CGO_ENABLED=0", "GOAMD64=v1", "GOARM64=v8.0")
	cmd.Stderr = os.Stderr
	output, err := cmd.Output()
	if err != nil {
		return nil, fmt.Errorf("go %s: %w", args[0], err)
	}
	return output, nil
}
