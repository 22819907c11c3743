package command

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

// zshPrelude runs compinit only if it has not run, since that forgets the completions set up so far.
const zshPrelude = `#compdef mis-solve
(( $+functions[compdef] )) || { autoload -Uz compinit && compinit }
autoload -Uz bashcompinit && bashcompinit
`

// zshEnding completes at once if zsh has loaded the script from its fpath, as the function _mis-solve.
const zshEnding = `[[ $funcstack[1] != _mis-solve ]] || _bash_complete -o default -F _mis_solve
`

func fishScript(app *cli.App) string {
	var script strings.Builder
	complete := func(when, rest string) { fmt.Fprintf(&script, "complete -c mis-solve -n '%s' %s\n", when, rest) }
	completeFlags := func(when string, flags []cli.Flag) {
		for _, flag := range flags {
			complete(when, fishFlag(flag))
		}
	}
	const seen = "__fish_seen_subcommand_from "
	noCommand := "not " + seen + strings.Join(commandNames(app), " ")
	completeFlags(noCommand, app.Flags)
	for _, command := range app.Commands {
		complete(noCommand, fmt.Sprintf("-a %s -d %s", command.Name, fishString(command.Usage)))
		completeFlags(seen+command.Name, command.Flags)
	}
	complete(seen+"gen", "-f -a "+fishString(strings.Join(gen.Names(), " ")))
	complete(seen+"completion", "-f -a 'bash zsh fish'")
	return script.String()
}

func fishFlag(flag cli.Flag) string {
	names := flag.Names()
	text := "-l " + names[0]
	for _, short := range names[1:] {
		text += " -s " + short
	}
	file, isString := flag.(*cli.StringFlag)
	switch choices := flagChoices[names[0]]; {
	case choices != nil:
		text += " -x -a " + fishString(strings.Join(choices, " "))
	case isString && file.TakesFile:
		text += " -r"
	case takesValue(flag):
		text += " -x"
	}
	return text + " -d " + fishString(strings.ReplaceAll(flag.(cli.DocGenerationFlag).GetUsage(), "`", ""))
}

func fishString(text string) string { return "'" + strings.ReplaceAll(text, "'", `\'`) + "'" }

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
		script = zshPrelude + bashScript(c.App) + zshEnding
	case slices.Equal(s.operands, []string{"fish"}):
		script = fishScript(c.App)
	default:
		err = usagef("completion takes bash, zsh or fish")
	}
	if err != nil {
		return err
	}
	_, err = fmt.Fprint(s.stdout, script)
	return stdoutError(err)
}
