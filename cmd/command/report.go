package command

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/mis-solve/mis-solve/formats"
	"github.com/mis-solve/mis-solve/internal/escape"
	"github.com/mis-solve/mis-solve/solver"
)

// outcome is a solved instance, or the reason why it was not solved.
type outcome struct {
	job
	err         error
	problem     string
	objective   solver.Objective
	elements    int
	notes       []string
	hint        string // on how to get a better answer
	readAs      string
	result      *solver.Result
	read, solve time.Duration
	passes      int // over the input, with --stream

	required, excluded, copies int
	vertices                   *formats.Vertices // these three are for --blocks
	blocks                     *solver.Blocks
	explanation                []string

	writeSolution func(w io.Writer) error
	writeTable    func(w io.Writer) error   // as --csv has it
	writeViews    []func(w io.Writer) error // in the order of sideOutputs
	labels        func(i int) []string      // of the solution's i-th element; nil if all labels are numbers
}

// inWords says what was maximised, and what the elements are.
func inWords(problem string) (goal, elements string) {
	switch problem {
	case formats.Matching:
		return "maximum matching (edges that share no vertex)", "edges"
	case formats.Bipartite:
		return "maximum bipartite matching (for a matrix, its structural rank)", "edges"
	case formats.Branching:
		return "maximum branching (a forest with in-degree at most one)", "arcs"
	case formats.Rainbow:
		return "maximum rainbow forest (no cycle, no colour twice)", "edges"
	case formats.Routing:
		return "routing (arcs into the sink that can each carry a unit at once)", "arcs"
	case unionProblem:
		return "matroid union (a set that splits into independent sets)", "elements"
	}
	return "matroid intersection (a set independent in every matroid)", "elements"
}

// provedRatio rounds down, so that it never claims too much.
func provedRatio(size, bound int) string {
	if size >= bound {
		return "1"
	}
	return fmt.Sprintf("0.%06d", int64(size)*1e6/int64(bound))
}

func caveatInWords(caveat string) string {
	switch caveat {
	case "":
		return ""
	case "numerical":
		return "the upper bound is numerical: it holds within the tolerance"
	}
	return "the upper bound is probabilistic: it holds with high probability"
}

func (o *outcome) comments() []string {
	goal, elements := inWords(o.problem)
	if o.copies > 0 {
		goal = strings.Replace(goal, "into", fmt.Sprint("into ", o.copies), 1)
	}
	if o.objective != solver.Size {
		goal = goalWithWeights(goal, o.objective)
	}
	headline := fmt.Sprintf("%s among %d %s%s", goal, o.elements, elements, conditionsInWords(o.required, o.excluded))
	return []string{headline, caveatInWords(o.result.Caveat), toleranceInWords(o.result.Weighing)}
}

func (o *outcome) stepsInWords() string {
	steps := slices.Clone(o.result.Steps)
	for i, step := range steps {
		switch step {
		case "round":
			steps[i] = fmt.Sprint(o.result.Rounds, " marking rounds")
			if o.result.Rounds == 1 {
				steps[i] = "1 marking round"
			}
		case "flow":
			steps[i] = "maximum flow"
		}
	}
	return strings.Join(steps, ", ")
}

func (o *outcome) summary() []string {
	size, bound := len(o.result.Elements), o.result.UpperBound
	verdict := "proved ratio " + provedRatio(size, bound)
	if size == bound {
		verdict += ", optimal"
	}
	figures := fmt.Sprintf("size %d, upper bound %d, %s", size, bound, verdict)
	if o.result.Weighing != nil {
		figures = o.weightFigures()
	}
	figures += fmt.Sprintf("; read %.2f s, solve %.2f s", o.read.Seconds(), o.solve.Seconds())
	if o.passes > 0 {
		figures += fmt.Sprintf(", %d passes", o.passes)
	}
	lines := []string{o.name + ": " + o.comments()[0], figures}
	lines = append(lines, slices.DeleteFunc(o.comments()[1:], func(remark string) bool { return remark == "" })...)
	if o.result.Stopped {
		lines = append(lines, "stopped early: this is the best solution so far")
	}
	lines = append(lines, o.explanation...)
	if steps := o.stepsInWords(); steps != "" {
		lines = append(lines, "steps: "+steps)
	}
	if o.hint != "" {
		lines = append(lines, o.hint)
	}
	if o.readAs != "" {
		lines = append(lines, "read as: "+o.readAs)
	}
	return lines
}

type jsonSeconds struct {
	Read  float64 `json:"read"`
	Solve float64 `json:"solve"`
}

type jsonOutcome struct {
	File        string      `json:"file"`
	Problem     string      `json:"problem"`
	Elements    int         `json:"elements"`
	Size        int         `json:"size"`
	UpperBound  int         `json:"upper_bound"`
	Optimal     bool        `json:"optimal"`
	Guarantee   float64     `json:"guarantee"`
	OracleCalls int64       `json:"oracle_calls"`
	Seed        uint64      `json:"seed"`
	Seconds     jsonSeconds `json:"seconds"`
	Rounds      int         `json:"rounds"`
	Stopped     bool        `json:"stopped"`
	Passes      int         `json:"passes,omitempty"`
	Caveat      string      `json:"bound_caveat,omitempty"`
	Warnings    []string    `json:"warnings,omitempty"`
	Output      string      `json:"output,omitempty"`
	ReadAs      string      `json:"read_as"`
	Steps       []string    `json:"steps,omitempty"`
	Required    int         `json:"required,omitempty"`
	Excluded    int         `json:"excluded,omitempty"`
	Explanation []string    `json:"explanation,omitempty"`
	jsonWeights
}

type jsonFailure struct {
	File  string `json:"file"`
	Error string `json:"error"`
}

// inJSON has all but the lists of the solution.
func (o *outcome) inJSON(seed uint64) *jsonOutcome {
	r := o.result
	return &jsonOutcome{
		o.name, o.problem, o.elements, len(r.Elements), r.UpperBound, r.Optimal(), r.Guarantee, r.OracleCalls, seed,
		jsonSeconds{o.read.Seconds(), o.solve.Seconds()}, r.Rounds, r.Stopped, o.passes, r.Caveat, o.notes, o.output, o.readAs, r.Steps,
		o.required, o.excluded, o.explanation, newJSONWeights(o.objective, r.Weighing),
	}
}

func (o *outcome) writeJSON(w io.Writer, seed uint64) error {
	if o.err != nil {
		return writeJSONLine(w, jsonFailure{o.name, o.err.Error()})
	}
	r := o.result
	head, err := json.Marshal(o.inJSON(seed))
	if err != nil {
		return err
	}
	// The long lists are appended by hand, without reflection. Flush reports any error.
	out := bufio.NewWriterSize(w, 64<<10)
	_, _ = out.Write(escape.JSON(head[:len(head)-1]))
	if o.output == "" {
		writeJSONList(out, "solution", len(r.Elements), func(text []byte, i int) []byte { return strconv.AppendInt(text, int64(r.Elements[i]+1), 10) })
	}
	if o.output == "" && r.Copies != nil {
		writeJSONList(out, "copies", len(r.Copies), func(text []byte, i int) []byte { return strconv.AppendInt(text, int64(r.Copies[i]+1), 10) })
	}
	if o.output == "" && o.labels != nil {
		writeJSONList(out, "labels", len(r.Elements), func(text []byte, i int) []byte {
			labels, _ := json.Marshal(o.labels(i)) // strings always encode
			return append(text, escape.JSON(labels)...)
		})
	}
	_, _ = out.WriteString("}\n")
	return out.Flush()
}

func writeJSONList(out *bufio.Writer, key string, count int, appendItem func(text []byte, i int) []byte) {
	_, _ = fmt.Fprintf(out, ",%q:[", key)
	for i := range count {
		if i > 0 {
			_ = out.WriteByte(',')
		}
		_, _ = out.Write(appendItem(out.AvailableBuffer(), i))
	}
	_ = out.WriteByte(']')
}
