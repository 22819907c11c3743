package events_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/mis-solve/mis-solve/internal/wide"
	"github.com/mis-solve/mis-solve/solver/internal/events"
)

func TestCalendarAgainstAStableSort(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "instance"), 0))
		spread, shift := int64(1)<<random.IntN(40), random.UintN(80)
		var calendar events.Calendar
		for range 2 {
			var now wide.Int
			var waiting []events.Alarm
			for v := range uint32(300) {
				if len(waiting) == 0 || random.IntN(3) > 0 {
					alarm := events.Alarm{At: now.Plus(wide.Of(random.Int64N(spread)).Lsh(shift)), Vertex: v}
					calendar.Add(alarm)
					waiting = append(waiting, alarm)
					continue
				}
				if !calendar.HasDue() {
					now = calendar.Advance()
				}
				slices.SortStableFunc(waiting, func(a, b events.Alarm) int { return wide.Compare(a.At, b.At) })
				if got := calendar.Take(); got != waiting[0] || got.At != now {
					t.Fatalf("%v at %v, not %v", got, now, waiting[0])
				}
				waiting = waiting[1:]
			}
			left := len(waiting)
			calendar.Reset(func(uint32) { left-- })
			if left != 0 || calendar.HasDue() {
				t.Fatalf("%d alarms are left after a reset", left)
			}
		}
	})
}
