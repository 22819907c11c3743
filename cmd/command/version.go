package command

import (
	"runtime/debug"
	"strings"
)

// git archive fills these in, since a build from its files has no repository to ask.
const (
	archivedTag    = "$Format:%(describe:tags=true,match=v*)$"
	archivedCommit = "$Format:%h$"
)

func version() string {
	stamped := ""
	if info, ok := debug.ReadBuildInfo(); ok {
		stamped = info.Main.Version
	}
	return versionOf(stamped, archivedTag, archivedCommit)
}

// versionOf prefers what Go has stamped: a tag, or a commit's time and hash, with +dirty for changed files.
func versionOf(stamped, tag, commit string) string {
	switch {
	case strings.HasPrefix(stamped, "v"):
		return stamped
	case strings.HasPrefix(tag, "v"):
		return tag
	case !strings.HasPrefix(commit, "$"):
		return "v0.0.0-archive." + commit
	}
	return "v0.0.0-unknown" // as after go run, or -buildvcs=false
}
