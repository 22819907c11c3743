package input

import (
	"io"
	"sync"

	"github.com/klauspost/compress/zstd"

	"github.com/mis-solve/mis-solve/internal/mem"
)

const (
	longWindow = 1 << 31 // zstd --long=31
	smallFile  = 256 << 10
	// blocksInFlight lets the decoder's two stages and the parsers work without waiting for each
	// other. On a smaller file the buffers of so many cost more than that saves.
	blocksInFlight = 16
	// largeBuffers is about what the decoder and the parsers allocate with so many.
	largeBuffers = 56 << 20
	// streamedBlocks is fewer, since a stream's memory is limited, and its passes are slower than the decoder.
	streamedBlocks = 3
)

// smallDecoders saves a batch of small files a new window for each. These decoders have no
// goroutines, so they need no closing.
var smallDecoders sync.Pool

func newDecoder(blocks int) (*zstd.Decoder, error) {
	return zstd.NewReader(nil, zstd.WithDecoderMaxWindow(longWindow), zstd.WithDecoderLowmem(false), zstd.WithDecoderConcurrency(blocks))
}

func (f *File) openZstd() (_ io.Reader, err error) {
	size := f.size
	var decoder *zstd.Decoder
	blocks, release := blocksInFlight, f.config.Spools.returnDecoder
	if size > 0 && size < smallFile {
		decoder, _ = smallDecoders.Get().(*zstd.Decoder)
		blocks, release = 1, func(decoder *zstd.Decoder) {
			if decoder.Reset(nil) == nil {
				smallDecoders.Put(decoder)
			}
		}
	} else {
		decoder = f.config.Spools.takeDecoder()
		if size > 0 {
			blocks = int(min(2+size>>21, blocksInFlight))
		}
		if f.config.Spools != nil {
			blocks = min(blocks, streamedBlocks)
		} else if blocks == blocksInFlight {
			mem.WarmHeap(largeBuffers)
		}
	}
	if decoder == nil {
		decoder, err = newDecoder(blocks)
		if err != nil {
			return nil, err
		}
	}
	f.closers = append(f.closers, func() { release(decoder) })
	return decoder, decoder.Reset(checkedZstd(f.Reader))
}

// checkedZstd checks the window of every frame before the decoder reserves it.
func checkedZstd(source io.Reader) io.Reader { return newFramed(source, new(zstdFrames).next) }

// zstdFrames follows the frames and blocks of zstd data.
type zstdFrames struct {
	inFrame      bool
	checksumSize int64
	// The decoder keeps its window until a frame needs a larger one.
	window, reserved uint64
}

func (z *zstdFrames) next(head []byte) (int64, error) {
	if z.inFrame {
		return z.block(head), nil
	}
	var frame zstd.Header
	if isFrame := frame.Decode(head) == nil; !isFrame {
		return unframed, nil
	}
	if frame.Skippable {
		return int64(frame.HeaderSize) + int64(frame.SkippableSize), nil
	}
	z.inFrame, z.checksumSize = true, 0
	if frame.HasCheckSum {
		z.checksumSize = 4
	}
	return int64(frame.HeaderSize), z.checkWindow(frame)
}

// checkWindow holds against the budget only what the frame is sure to fill: zstd --long declares
// its whole window for a pipe, however little comes.
func (z *zstdFrames) checkWindow(frame zstd.Header) error {
	const what = "the zstd window"
	window := frame.WindowSize
	if frame.SingleSegment {
		window = frame.FrameContentSize
	}
	if window > longWindow {
		return Refusef("%s has %d bytes; the limit is %d", what, window, uint64(longWindow))
	}
	if window <= z.window {
		return nil
	}
	z.window, z.reserved = window, z.reserved+window
	if err := mem.Reserve(what, float64(z.reserved)); err != nil {
		return err
	}
	return mem.Fit(what, float64(min(window, frame.FrameContentSize)))
}

func (z *zstdFrames) block(head []byte) int64 {
	const headerSize, repeatedByte = 3, 1
	if len(head) < headerSize {
		return unframed
	}
	header := int64(head[0]) | int64(head[1])<<8 | int64(head[2])<<16
	isLast, kind, size := header&1 == 1, header>>1&3, header>>3
	if kind == repeatedByte {
		size = 1
	}
	if isLast {
		z.inFrame, size = false, size+z.checksumSize
	}
	return headerSize + size
}
