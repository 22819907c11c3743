package command

import (
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"time"

	"golang.org/x/term"

	"github.com/mis-solve/mis-solve/internal/escape"
	"github.com/mis-solve/mis-solve/solver"
)

// console is standard error. On a terminal it keeps one line of progress below the messages.
type console struct {
	program  string
	mutex    sync.Mutex
	out      io.Writer
	terminal bool
	quiet    bool
	drawnAt  time.Time // zero if no progress is showing
}

func isTerminal(w io.Writer) bool {
	file, ok := w.(*os.File)
	return ok && term.IsTerminal(int(file.Fd()))
}

func newConsole(out io.Writer) *console {
	return &console{out: out, terminal: isTerminal(out) && os.Getenv("TERM") != "dumb"}
}

const eraseLine = "\r\x1b[K"

// print has nowhere to report a failure to write.
func (c *console) print(text string) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if !c.drawnAt.IsZero() {
		text, c.drawnAt = eraseLine+text, time.Time{}
	}
	if text != "" {
		_, _ = io.WriteString(c.out, text)
	}
}

func (c *console) clearProgress() { c.print("") }

func (c *console) errorf(format string, args ...any) {
	c.print(c.program + ": " + escape.Text(fmt.Sprintf(format, args...)) + "\n")
}

func (c *console) sayf(format string, args ...any) {
	if !c.quiet {
		c.print(escape.Text(fmt.Sprintf(format, args...)) + "\n")
	}
}

func (c *console) say(lines []string) {
	if !c.quiet {
		c.print(joinLines(lines))
	}
}

// joinLines ends each line, and escapes what users' text has put in it.
func joinLines(lines []string) string {
	var text strings.Builder
	for _, line := range lines {
		text.WriteString(escape.Text(line) + "\n")
	}
	return text.String()
}

func (c *console) warn(notes []string) {
	for _, note := range notes {
		c.sayf("warning: %s", note)
	}
}

func (s *session) showsProgress(j job) bool { return s.console.terminal && !s.quiet && !j.shared }

// drawBar shows how much of a file has been read.
func (c *console) drawBar(done, total int64) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if time.Since(c.drawnAt) < 50*time.Millisecond {
		return
	}
	c.drawnAt = time.Now()
	line := fmt.Sprintf("reading %.0f MB", float64(done)/1e6)
	if total > 0 {
		const width = 24
		filled := int(width * min(done, total) / total)
		line = fmt.Sprintf("reading [%s%s] %3d%% of %.0f MB", strings.Repeat("#", filled), strings.Repeat(".", width-filled),
			100*min(done, total)/total, float64(total)/1e6)
	}
	_, _ = io.WriteString(c.out, eraseLine+line)
}

// drawStep shows the size and bound after a step of the solver.
func (c *console) drawStep(p solver.Progress) {
	step := p.Step
	if step == "round" {
		step = fmt.Sprintf("round %d", p.Round)
	}
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.drawnAt = time.Now()
	_, _ = fmt.Fprintf(c.out, "%s%s: size %d, upper bound %d", eraseLine, step, p.Size, p.UpperBound)
}
