package command

import (
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"
	"github.com/xrash/smetrics"
)

// separate returns the command and its flags for urfave/cli, which would stop at the first
// operand, and the operands apart.
func separate(app *cli.App, args []string) (flags, operands []string, err error) {
	builtIn := []cli.Flag{cli.HelpFlag, cli.VersionFlag}
	known := slices.Concat(builtIn, app.Flags)
	for _, c := range app.Commands {
		known = append(known, c.Flags...)
	}
	var command *cli.Command
	var used []string
	for i := 0; i < len(args); i++ {
		arg := args[i]
		name, _, hasValue := strings.Cut(strings.TrimLeft(arg, "-"), "=")
		switch first := command == nil && len(operands) == 0; {
		case arg == "--":
			operands, i = append(operands, args[i+1:]...), len(args)
		case first && arg == "help":
			flags = append(flags, "--help")
		case first && app.Command(arg) != nil:
			command = app.Command(arg)
		case arg == "-" || !strings.HasPrefix(arg, "-"):
			if first {
				if err := checkNotMistyped(app, arg); err != nil {
					return nil, nil, err
				}
			}
			operands = append(operands, arg)
		default:
			flag := findFlag(known, name)
			if flag == nil {
				return nil, nil, usagef("unknown flag %s%s", arg, suggest(name, flagNames(known), "--"))
			}
			flags, used = append(flags, arg), append(used, name)
			if takesValue(flag) && !hasValue {
				i++
				if i == len(args) {
					return nil, nil, usagef("%s needs a value", arg)
				}
				flags = append(flags, args[i])
			}
		}
	}
	allowed, where := slices.Concat(builtIn, app.Flags), "solving"
	if command != nil {
		allowed, where = append([]cli.Flag{cli.HelpFlag}, command.Flags...), command.Name
		flags = append([]string{command.Name}, flags...)
	}
	for _, name := range used {
		if findFlag(allowed, name) == nil {
			return nil, nil, usagef("--%s does not apply to %s", name, where)
		}
	}
	return flags, operands, nil
}

func takesValue(flag cli.Flag) bool {
	documented, ok := flag.(cli.DocGenerationFlag)
	return ok && documented.TakesValue()
}

func findFlag(flags []cli.Flag, name string) cli.Flag {
	for _, flag := range flags {
		if slices.Contains(flag.Names(), name) {
			return flag
		}
	}
	return nil
}

func flagNames(flags []cli.Flag) (names []string) {
	for _, flag := range flags {
		names = append(names, flag.Names()[0])
	}
	return names
}

func commandNames(app *cli.App) (names []string) {
	for _, command := range app.Commands {
		names = append(names, command.Name)
	}
	return names
}

// checkNotMistyped refuses a first operand that is no file but is nearly a command.
func checkNotMistyped(app *cli.App, operand string) error {
	if _, err := os.Lstat(operand); err == nil || strings.ContainsAny(operand, `./\`) {
		return nil
	}
	if operand == "solve" {
		return usagef("solving needs no command: mis-solve FILE")
	}
	if hint := suggest(operand, commandNames(app), ""); hint != "" {
		return usagef("%q is neither a file nor a command%s", operand, hint)
	}
	return nil
}

// suggest names the choice that is closest to what was typed, if any is close.
func suggest(typed string, choices []string, prefix string) string {
	best, least := "", 3
	for _, choice := range choices {
		distance := smetrics.WagnerFischer(strings.ToLower(typed), choice, 1, 1, 1)
		if len(typed) >= 3 && strings.HasPrefix(choice, typed) {
			distance = min(distance, 2)
		}
		if distance < least && distance < len(typed) && distance < len(choice) {
			best, least = choice, distance
		}
	}
	if best == "" {
		return ""
	}
	return fmt.Sprintf("; did you mean %s%s?", prefix, best)
}
