package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/mis-solve/mis-solve/cmd/internal/gen"
)

const bashCompletion = `_mis_solve() {
  local word=${COMP_WORDS[COMP_CWORD]} flags choices
  case ${COMP_WORDS[1]} in
%s  esac
  case ${COMP_WORDS[COMP_CWORD-1]} in
%s  esac
  if [[ -n $choices ]]; then
    COMPREPLY=($(compgen -W "$choices" -- "$word"))
  elif [[ $word == -* ]]; then
    COMPREPLY=($(compgen -W "$flags" -- "$word"))
  elif [[ $COMP_CWORD == 1 && -n $word && -z $(compgen -f -- "$word") ]]; then
    COMPREPLY=($(compgen -W "%s" -- "$word"))
  fi
}
complete -o default -F _mis_solve mis-solve
`

func bashScript(app *cli.App) string {
	var flags, choices strings.Builder
	dashed := func(list []cli.Flag) string { return "--help --" + strings.Join(flagNames(list), " --") }
	for _, command := range app.Commands {
		fmt.Fprintf(&flags, "    %s) flags=%q ;;\n", command.Name, strings.TrimSuffix(dashed(command.Flags), " --"))
	}
	fmt.Fprintf(&flags, "    *) flags=%q ;;\n", dashed(app.Flags))
	for _, name := range flagNames(app.Flags) {
		if values := flagChoices[name]; values != nil {
			fmt.Fprintf(&choices, "    --%s) choices=%q ;;\n", name, strings.Join(values, " "))
		}
	}
	fmt.Fprintf(&choices, "    gen) choices=%q ;;\n    completion) choices=\"bash zsh fish\" ;;\n", strings.Join(gen.Names(), " "))
	return fmt.Sprintf(bashCompletion, flags.String(), choices.String(), strings.Join(commandNames(app), " "))
}

func (s *session) completionCommand(c *cli.Context) (err error) {
	var script string
	switch {
	case slices.Equal(s.operands, []string{"bash"}):
		script = bashScript(c.App)
	case slices.Equal(s.operands, []string{"zsh"}):
		script = "autoload -Uz compinit bashcompinit && compinit && bashcompinit\n" + bashScript(c.App)
	case slices.Equal(s.operands, []string{"fish"}):
		script, err = c.App.ToFishCompletion()
		script = strings.ReplaceAll(script, " -f ", " ") // its default turns off the completion of files
	default:
		err = usagef("completion takes bash, zsh or fish")
	}
	if err != nil {
		return err
	}
	_, err = fmt.Fprint(s.stdout, script)
	return stdoutError(err)
}
