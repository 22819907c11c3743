package stream

import (
	"math"

	"github.com/mis-solve/mis-solve/internal/fast"
	"github.com/mis-solve/mis-solve/internal/group"
	"github.com/mis-solve/mis-solve/internal/mem"
	"github.com/mis-solve/mis-solve/internal/passes"
)

// survey is what a pass learns about the vertices of one constraint.
type survey struct {
	// records has, for each vertex, its count of live elements, the key of its favourite, and
	// that element's number and cells: together, for one cache miss.
	records []uint32
	stride  int
	levels  []uint8 // of the counts in the pass before; 0 in the first
}

const countField, keyField, elementField, cellsField = 0, 1, 2, 3

func (v *survey) record(vertex uint32) []uint32 { return v.records[int(vertex)*v.stride:][:v.stride] }

// countOfLevel undoes fast.Level, roughly.
var countOfLevel = func() (counts [fast.MaxLevel + 1]float32) {
	for count := uint32(1 << 17); count > 0; count -= 1 + count/32 {
		counts[fast.Level(count)] = float32(count)
	}
	counts[0] = 1
	return counts
}()

func (s *solver) runWaves() error {
	surveys := make([]survey, len(s.Constraints))
	for i, c := range s.Constraints {
		surveys[i] = survey{mem.Make[uint32](c.Vertices * (cellsField + s.Width)), cellsField + s.Width, make([]uint8, c.Vertices)}
	}
	forced := true // every member so far is in some optimum
	for wave := 0; wave < maxWaves && !s.within(0); wave++ {
		if err := s.takeSurvey(surveys, wave); err != nil {
			return err
		}
		room, histogram := s.sumUp(surveys)
		if forced {
			s.UpperBound = min(s.UpperBound, s.chosen.len()+room)
		}
		if room <= s.chosen.len()/200 {
			break
		}
		live := 0
		for _, count := range histogram[1:] {
			live += count
		}
		// A vertex with one live element is a sure choice. The first pass knows no partners, so
		// any of those will do; later there must be enough to be worth a pass.
		wanted := live / 4
		if histogram[1] > live/8 || wave == 0 && histogram[1] > 0 {
			wanted = histogram[1]
		}
		forced = forced && wanted <= histogram[1] && s.degree() == 2
		s.grantFavourites(surveys, max(wanted, histogram[1], 1))
		s.report("start")
	}
	return nil
}

// liveElement is a row of a block that can be added.
type liveElement struct {
	row uint32
	key uint32
}

func (s *solver) takeSurvey(surveys []survey, wave int) error {
	for i := range surveys {
		clear(surveys[i].records)
	}
	coins, isMember := s.coins.Fork(uint64(wave)), s.membership(&s.chosen)
	var live []liveElement
	var ends []uint32
	return s.passBlocks(func(first uint32, cells []uint32) {
		for from, count := 0, len(cells)/s.Width; from < count; from += 256 {
			live, ends = live[:0], ends[:0]
			for row := from; row < min(from+256, count); row++ {
				start, crowding, addable := len(ends), float32(1), !isMember(first+uint32(row))
				for i := 0; addable && i < len(s.sets); i++ {
					var u, v uint32
					s.OracleCalls += s.sets[i].calls()
					u, v, addable = s.sets[i].ends(cells[row*s.Width:])
					if addable {
						ends = append(ends, u, v)
						crowding *= countOfLevel[surveys[i].levels[u]]
						if u != v {
							crowding *= countOfLevel[surveys[i].levels[v]]
						}
					}
				}
				if !addable {
					ends = ends[:start]
					continue
				}
				// The least key wins, so the chance is inverse to the crowding. The bits of a positive
				// float are in order; inverted, an empty record loses to all.
				draw := float32(coins.At(uint64(first)+uint64(row))>>40) + 1
				live = append(live, liveElement{uint32(row), ^math.Float32bits(draw * crowding)})
			}
			for at, vertex := range ends { // so that the cache misses overlap
				s.fetched += surveys[at/2%len(surveys)].record(vertex)[countField]
			}
			for n, l := range live {
				for i := range surveys {
					u, v := ends[2*(n*len(surveys)+i)], ends[2*(n*len(surveys)+i)+1]
					note(surveys[i].record(u), l, first, cells)
					if u != v {
						note(surveys[i].record(v), l, first, cells)
					}
				}
			}
		}
	})
}

func note(record []uint32, l liveElement, first uint32, cells []uint32) {
	record[countField]++
	if l.key > record[keyField] {
		record[keyField], record[elementField] = l.key, first+l.row
		copy(record[cellsField:], cells[int(l.row)*(len(record)-cellsField):])
	}
}

// sumUp sets the levels. It returns a bound on how many live elements fit together, and the
// number of vertices at each level.
func (s *solver) sumUp(surveys []survey) (room int, histogram [fast.MaxLevel + 1]int) {
	room = math.MaxInt
	for i, c := range s.Constraints {
		total := 0
		for vertex := range uint32(c.Vertices) {
			count, own := surveys[i].record(vertex)[countField], uint32(1)
			if s.sets[i].room != nil {
				own = uint32(max(1, s.sets[i].room[vertex]))
			}
			total += int(min(count, own))
			surveys[i].levels[vertex] = fast.Level((count + own - 1) / own)
			histogram[surveys[i].levels[vertex]]++
		}
		switch c.Kind {
		case passes.Matching:
			total /= 2
		case passes.Graphic:
			total = max(0, total-1)
		}
		room = min(room, total)
	}
	return room, histogram
}

// grantFavourites offers the favourites of the least crowded vertices.
func (s *solver) grantFavourites(surveys []survey, wanted int) {
	byLevel := make([]group.Lists, len(surveys))
	for i := range surveys {
		byLevel[i] = group.Build(fast.MaxLevel+1, func(put func(key, item uint32)) {
			for vertex, level := range surveys[i].levels {
				if level > 0 {
					put(uint32(level), uint32(vertex))
				}
			}
		})
	}
	granted := map[uint32]bool{} // needed only where a class could take the same element twice
	for level := uint32(1); level <= fast.MaxLevel; level++ {
		for i := range surveys {
			vertices := byLevel[i].Of(level)
			for _, vertex := range vertices[:min(len(vertices), wanted)] {
				record := surveys[i].record(vertex)
				if e, cells := record[elementField], record[cellsField:]; !granted[e] && s.tryAdd(s.sets, cells) {
					s.chosen.add(e, cells)
					if s.canRepeat(cells) {
						granted[e] = true
					}
				}
			}
			wanted -= min(len(vertices), wanted)
		}
	}
}

func (s *solver) canRepeat(cells []uint32) bool {
	for _, set := range s.sets {
		if set.room == nil || !s.canAdd(set, cells) {
			return false
		}
	}
	return true
}
