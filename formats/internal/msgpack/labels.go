package msgpack

import (
	"fmt"

	"github.com/mis-solve/mis-solve/formats/internal/model"
)

// labelTable is a part's "labels". Where there is one, the part's numbers are places in it.
type labelTable struct {
	labels list
	codes  map[*model.Names][]uint32 // by place, plus one; 0 until the label is first used
}

func (t *labelTable) code(space *model.Names, cell any) (uint32, error) {
	if place, isNumber := cell.(int64); isNumber && t != nil {
		if place < 0 || place >= int64(t.labels.len()) {
			return 0, fmt.Errorf("%d is not a place among the %d labels", place, t.labels.len())
		}
		return t.codeAt(space, uint32(place))
	}
	label, err := labelOf(cell)
	return space.Code([]byte(label)), err
}

func (t *labelTable) codeAt(space *model.Names, place uint32) (uint32, error) {
	codes := t.codes[space]
	if codes == nil {
		codes = make([]uint32, t.labels.len())
		t.codes[space] = codes
	}
	if int(place) >= len(codes) {
		return 0, fmt.Errorf("%d is not a place among the %d labels", place, len(codes))
	}
	if codes[place] == 0 {
		label, err := labelOf(t.labels.at(int(place)))
		if err != nil {
			return 0, err
		}
		codes[place] = space.Code([]byte(label)) + 1
	}
	return codes[place] - 1, nil
}

// codeIn codes item i of a column.
func (t *labelTable) codeIn(space *model.Names, l list, i int) (uint32, error) {
	if t == nil && i < len(l.numbers) {
		return l.numbers[i], nil
	}
	return t.code(space, l.at(i))
}
