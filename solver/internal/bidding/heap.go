package bidding

// entry is an edge in a vertex's heap. Its key is its value to that vertex, times the heap's sign, as of some earlier
// price of its other end.
type entry struct {
	key float64
	Offer
}

// heap has the least key first. In one turn, keys only grow: a bidder's offers lose value, and a taker's edges gain
// it. So only the first key need be up to date.
type heap []entry

// The signs of a heap's keys.
const (
	worstFirst = 1
	bestFirst  = -1
)

func (h heap) push(item entry) heap {
	i := len(h)
	h = append(h, item)
	for ; i > 0 && item.key < h[(i-1)/2].key; i = (i - 1) / 2 {
		h[i] = h[(i-1)/2]
	}
	h[i] = item
	return h
}

func (h heap) pop() heap {
	last := len(h) - 1
	if last > 0 {
		h[:last].siftDown(0, h[last])
	}
	return h[:last]
}

// firstValue renews the first key until it stays first. It also returns how many edges it has looked at.
func (h heap) firstValue(prices []float64, sign float64) (value float64, looks int) {
	for looks = 1; ; looks++ {
		first := h[0]
		value = first.Gain - prices[first.To]
		if first.key == sign*value {
			return value, looks
		}
		first.key = sign * value
		h.siftDown(0, first)
	}
}

// rebuild renews every key.
func (h heap) rebuild(prices []float64, sign float64) {
	for i := range h {
		h[i].key = sign * (h[i].Gain - prices[h[i].To])
	}
	for i := len(h)/2 - 1; i >= 0; i-- {
		h.siftDown(i, h[i])
	}
}

func (h heap) siftDown(i int, item entry) {
	for child := 2*i + 1; child < len(h); i, child = child, 2*child+1 {
		if child+1 < len(h) && h[child+1].key < h[child].key {
			child++
		}
		if h[child].key >= item.key {
			break
		}
		h[i] = h[child]
	}
	h[i] = item
}
