// Stage writes into a folder what every package for one platform holds: the command, and the licence notices of the
// code that it links. Run it at the root of the module.
//
//	go run ./packaging/stage OS/ARCH FOLDER
package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
)

const (
	command     = "./cmd/mis-solve"
	noticesFile = "THIRD-PARTY-NOTICES.txt"
)

func main() {
	if err := stage(os.Args[1:]); err != nil {
		fmt.Fprintln(os.Stderr, "stage:", err)
		os.Exit(1)
	}
}

func stage(args []string) error {
	if len(args) != 2 || !strings.Contains(args[0], "/") {
		return errors.New("the arguments are OS/ARCH and a folder")
	}
	system, processor, _ := strings.Cut(args[0], "/")
	target, folder := platform{system, processor}, args[1]

	packages, err := target.linkedPackages(command)
	if err != nil {
		return err
	}
	text, err := notices(packages)
	if err != nil {
		return err
	}
	if err := target.compile(command, folder); err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(folder, noticesFile), text, 0o644)
}
