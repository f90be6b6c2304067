// Package pbf reads OpenStreetMap's binary format.
//
// A file is a run of blobs, each behind a header that gives its kind and size.
// The first blob lists the features that a reader needs. Each of the others is
// a block of objects that share a table of strings and a grid of coordinates.
// The numbers in the switches and records here are the format's field numbers.
package pbf

import (
	"bytes"
	"compress/zlib"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"

	"github.com/paulmach/osm"

	"github.com/kuwari/kuwari/graphs/format/internal/expansion"
	"github.com/kuwari/kuwari/internal/work"
)

// The format's own bounds, in bytes.
const (
	maxHeader = 64 << 10
	maxBlob   = 32 << 20
)

// Detect reports whether these are the first bytes of a PBF file.
func Detect(head []byte) bool {
	return bytes.HasPrefix(head, []byte{0, 0}) && bytes.Contains(head[:min(len(head), 64)], []byte("\x0a\x09OSMHeader"))
}

// Scan passes each node, way and relation to add, which must not keep it. An
// error names the block. One that wraps [io.ErrUnexpectedEOF] means a file cut short.
func Scan(ctx context.Context, r io.Reader, add func(osm.Object) error) error {
	budget, number := expansion.NewBudget(0), 0
	r = budget.Packed(r)
	err := work.Do(ctx, func(job *work.Job) {
		for {
			number++
			job.Check()
			kind, blob, ok := nextBlob(r)
			switch {
			case !ok:
				return
			case kind == "OSMHeader":
				checkFeatures(unpack(blob, budget))
			case kind == "OSMData":
				content := unpack(blob, budget)
				job.Reserve(32 * int64(len(content))) // A byte may become a whole string header or way node.
				(&block{job: job, add: add, granularity: 100}).read(content)
			}
		}
	})
	if err != nil && work.Err(ctx) == nil {
		return fmt.Errorf("block %d: %w", number, err)
	}
	return err
}

func nextBlob(r io.Reader) (kind string, blob []byte, ok bool) {
	var prefix [4]byte
	_, err := io.ReadFull(r, prefix[:])
	if errors.Is(err, io.EOF) {
		return "", nil, false
	}
	work.Must(err)
	var size uint64
	for number, v := range fields(take(r, uint64(binary.BigEndian.Uint32(prefix[:])), maxHeader)) {
		switch number {
		case 1:
			kind = string(v.bytes)
		case 3:
			size = v.number
		}
	}
	if kind == "" {
		work.Abort(errDamaged)
	}
	return kind, take(r, size, maxBlob), true
}

// take reads a declared number of bytes, and allocates only for those that come.
func take(r io.Reader, size, most uint64) []byte {
	if size > most {
		work.Abort(fmt.Errorf("%w: it declares %d bytes where the format allows %d", errDamaged, size, most))
	}
	data, err := io.ReadAll(io.LimitReader(r, int64(size)))
	work.Must(err)
	if uint64(len(data)) < size {
		work.Abort(io.ErrUnexpectedEOF)
	}
	return data
}

func unpack(blob []byte, budget *expansion.Budget) (content []byte) {
	for number, v := range fields(blob) {
		switch number {
		case 1:
			return v.bytes
		case 3:
			r, err := zlib.NewReader(bytes.NewReader(v.bytes))
			if err == nil {
				content, err = io.ReadAll(io.LimitReader(budget.Unpacked(r), maxBlob+1))
			}
			switch {
			case errors.Is(err, work.ErrLimit):
				work.Abort(err)
			case err != nil:
				work.Abort(fmt.Errorf("%w: it does not unpack", errDamaged))
			case len(content) > maxBlob:
				work.Abort(work.Limitf("it unpacks to more than %s, which is the format's limit", work.FormatBytes(maxBlob)))
			}
			return content
		case 4, 5, 6, 7:
			work.Abort(fmt.Errorf("it is compressed with %s, and only zlib can be read; rewrite the file with `osmium cat`",
				[]string{"LZMA", "bzip2", "LZ4", "Zstandard"}[number-4]))
		}
	}
	work.Abort(errDamaged)
	return nil
}

func checkFeatures(header []byte) {
	for number, v := range fields(header) {
		switch feature := string(v.bytes); {
		case number != 4, feature == "OsmSchema-V0.6", feature == "DenseNodes", feature == "LocationsOnWays":
		case feature == "HistoricalInformation":
			work.Abort(errors.New("the file holds the history of its objects; take one moment of it with `osmium time-filter`"))
		default:
			work.Abort(fmt.Errorf("the file requires the feature %.60q, which cannot be read", feature))
		}
	}
}
