package answer

import "fmt"

// Shortage converts to solver.Shortage, which says what it means.
type Shortage struct {
	Side                 int
	Vertices, Neighbours []int
	Needed, Available    int
}

func (s *Shortage) Error() string {
	const most = 20
	text := fmt.Sprintf("the minimums cannot be met: the vertices %v of side %d need %d edges, and can have at most %d",
		s.Vertices[:min(len(s.Vertices), most)], s.Side, s.Needed, s.Available)
	if len(s.Neighbours) > 0 {
		text += fmt.Sprintf(", from %v", s.Neighbours[:min(len(s.Neighbours), most)])
	}
	if max(len(s.Vertices), len(s.Neighbours)) > most {
		text += fmt.Sprintf(" (the first %d of each)", most)
	}
	return text
}
