package command

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cpuguy83/go-md2man/v2/md2man"
	"github.com/urfave/cli/v2"
)

// manualPage is the help as roff. The page of urfave/cli would repeat each flag under each command.
func manualPage(app *cli.App) []byte {
	var page strings.Builder
	fmt.Fprintf(&page, "%s 1 \"\" \"%s %s\" \"User Commands\"\n===\n\n", strings.ToUpper(app.Name), app.Name, app.Version)
	fmt.Fprintf(&page, "# NAME\n\n%s - %s\n\n# SYNOPSIS\n\n```\n%s\n```\n\n", app.Name, app.Usage, app.UsageText)
	// An indented line is a block of code once it has a fourth space, and a blank line above the first.
	fmt.Fprintf(&page, "# DESCRIPTION\n\n%s\n\n", strings.NewReplacer(":\n   ", ":\n\n    ", "\n   ", "\n    ").Replace(app.Description))
	flags := slices.Clone(app.Flags)
	for i, command := range app.Commands {
		if i == 0 {
			page.WriteString("# COMMANDS\n\n")
		}
		fmt.Fprintf(&page, "**%s**\n: %s\n\n", literal(command.UsageText), literal(command.Usage))
		for _, flag := range command.Flags {
			if findFlag(flags, flag.Names()[0]) == nil {
				flags = append(flags, flag)
			}
		}
	}
	page.WriteString("# OPTIONS\n\n")
	for _, category := range []string{inputCategory, solvingCategory, onlineCategory, outputCategory} {
		fmt.Fprintf(&page, "## %s\n\n", strings.TrimSuffix(category, ":"))
		for _, flag := range flags {
			if flag.(cli.CategorizableFlag).GetCategory() == category {
				names, usage, _ := strings.Cut(flag.String(), "\t")
				fmt.Fprintf(&page, "**%s**\n: %s\n\n", literal(strings.TrimSpace(names)), literal(usage))
			}
		}
	}
	fmt.Fprintf(&page, "# SEE ALSO\n\nThe whole manual is in /usr/share/doc/%s, or in the folder docs of an archive.\n", app.Name)
	return md2man.Render([]byte(page.String()))
}

var literal = strings.NewReplacer("*", `\*`, "_", `\_`, "[", `\[`, "|", `\|`).Replace
