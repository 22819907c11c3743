package par

import (
	"testing"
	"time"
)

// Slow tasks make the caller sleep, and pauses make the helpers end.
func TestTeamRunsEachTaskOnce(t *testing.T) {
	team := NewTeam()
	for step := range 2000 {
		runs := make([]int, step%7)
		team.Each(len(runs), func(task int) {
			if step%100 == 0 {
				time.Sleep(time.Duration(1+task) * patience)
			}
			runs[task]++
		})
		for task, count := range runs {
			if count != 1 {
				t.Fatalf("step %d: task %d ran %d times", step, task, count)
			}
		}
		if step%100 == 50 {
			time.Sleep(2 * patience)
		}
	}
}
