package input

import (
	"io"
	"sync"

	"github.com/klauspost/compress/zstd"
)

const (
	longWindow = 1 << 31 // zstd --long=31
	smallFile  = 256 << 10
	// blocksInFlight lets the decoder's two stages and the parsers work without waiting for each
	// other. On a smaller file the buffers of so many cost more than that saves.
	blocksInFlight = 16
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
		}
	}
	if decoder == nil {
		decoder, err = newDecoder(blocks)
		if err != nil {
			return nil, err
		}
	}
	f.closers = append(f.closers, func() { release(decoder) })
	return decoder, decoder.Reset(f.Reader)
}
