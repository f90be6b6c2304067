package kwd

import (
	"encoding/binary"
	"io"

	"github.com/cespare/xxhash/v2"

	"github.com/kuwari/kuwari/internal/work"
)

// A file is a header and then sections. A section is cut into blocks, each
// with a tag, a length and a checksum of the whole file so far. So a writer
// need not know a section's size, and a reader parses no byte unchecked.
const (
	// The line ends after the name show up a transfer that took the file for text.
	magicName = "\x89KWD"
	magic     = magicName + "\r\n\x1a\n"
	version   = 1
	// fullBlock is the length of every block of a section but its last, which is shorter.
	fullBlock = 1 << 16
)

// A tag names a section in four bytes.
type tag string

const (
	sketchTag   tag = "SKCH"
	runsTag     tag = "RUNS"
	signedTag   tag = "SIGN"
	labelsTag   tag = "LABL"
	graphTag    tag = "GRPH"
	geometryTag tag = "GEOM"
	bendsTag    tag = "BEND"
	closedTag   tag = "SHUT"
	arcsTag     tag = "ARCS"
	linksTag    tag = "LNKS"
	verticesTag tag = "VERT"
	rulesTag    tag = "EVAC"
	riskTag     tag = "RISK"
	orderTag    tag = "ORDR"
	nodesTag    tag = "NODE"
	endTag      tag = "DONE"
)

var knownTags = []tag{sketchTag, runsTag, signedTag, labelsTag, graphTag, geometryTag, bendsTag, closedTag, arcsTag, linksTag, verticesTag, rulesTag, riskTag, orderTag, nodesTag, endTag}

// A writer streams the sections of a file. It aborts its job on any failure.
type writer struct {
	job     *work.Job
	to      io.Writer
	sum     *xxhash.Digest
	tag     tag
	pending []byte // of the open section, and less than a full block between calls
}

func newWriter(j *work.Job, to io.Writer) *writer {
	w := &writer{job: j, to: to, sum: xxhash.New()}
	w.put(binary.LittleEndian.AppendUint32([]byte(magic), version))
	w.seal()
	return w
}

func (w *writer) put(p []byte) {
	_, _ = w.sum.Write(p) // It cannot fail.
	_, err := w.to.Write(p)
	work.Must(err)
}

func (w *writer) seal() { w.put(binary.LittleEndian.AppendUint64(nil, w.sum.Sum64())) }

func (w *writer) block(payload []byte) {
	w.job.Check()
	w.put(binary.LittleEndian.AppendUint32([]byte(w.tag), uint32(len(payload))))
	w.put(payload)
	w.seal()
}

// section writes a section of the values that body writes.
func (w *writer) section(t tag, body func()) {
	w.tag = t
	body()
	w.block(w.pending)
	w.pending = w.pending[:0]
}

// spill writes the blocks that are full.
func (w *writer) spill() {
	rest := w.pending
	for ; len(rest) >= fullBlock; rest = rest[fullBlock:] {
		w.block(rest[:fullBlock])
	}
	w.pending = append(w.pending[:0], rest...)
}

func (w *writer) Uint(x uint64) {
	w.pending = binary.AppendUvarint(w.pending, x)
	if len(w.pending) >= fullBlock {
		w.spill()
	}
}

func (w *writer) Int(x int64) { w.Uint(uint64(x<<1 ^ x>>63)) }

func (w *writer) count(n int) { w.Uint(uint64(n)) }

func (w *writer) text(s string) {
	w.count(len(s))
	w.pending = append(w.pending, s...)
	if len(w.pending) >= fullBlock {
		w.spill()
	}
}
