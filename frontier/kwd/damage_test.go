package kwd

import (
	"bytes"
	"encoding/binary"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/cespare/xxhash/v2"

	"github.com/kuwari/kuwari/frontier"
	"github.com/kuwari/kuwari/frontier/evac"
	"github.com/kuwari/kuwari/internal/testkit/brute"
	"github.com/kuwari/kuwari/internal/work"
	"github.com/kuwari/kuwari/zdd"
)

func samples() (files [][]byte) {
	for _, path := range brute.Must(filepath.Glob("testdata/*.kwd")) {
		files = append(files, brute.Must(os.ReadFile(path)))
	}
	return files
}

func refuses(t *testing.T, file []byte, want string) {
	t.Helper()
	if _, err := decode(file); err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want %q, from %q", err, want, file)
	}
}

// repaired returns a file with every checksum made right, as far as its blocks can be followed.
func repaired(file []byte) []byte {
	file = slices.Clone(file)
	for at := len(magic) + 4; at+8 <= len(file); {
		binary.LittleEndian.PutUint64(file[at:], xxhash.Sum64(file[:at]))
		if at += 16; at <= len(file) {
			at += int(min(binary.LittleEndian.Uint32(file[at-4:]), fullBlock))
		}
	}
	return file
}

func TestEveryCutAndFlipIsRefused(t *testing.T) {
	refuses(t, nil, "the file is empty")
	for _, file := range samples() {
		refuses(t, append(slices.Clone(file), 0), "goes on after its end")
		for n := 1; n < len(file); n++ {
			refuses(t, file[:n], "cut short")
		}
		for bit := range 8 * len(file) {
			flipped := slices.Clone(file)
			flipped[bit/8] ^= 1 << (bit % 8)
			if _, err := decode(flipped); err == nil || strings.Contains(err.Error(), "newer") {
				t.Errorf("flipping bit %d gave %v", bit, err)
			}
		}
		file[len(magic)] = version + 1
		refuses(t, repaired(file), "version 2 of the format")
	}
}

// forge writes a file with right checksums. A tag starts a section, an int is unsigned and an int64 signed.
func forge(parts ...[]any) []byte {
	var file bytes.Buffer
	return brute.Must(&file, work.Do(background, func(j *work.Job) {
		w := newWriter(j, &file)
		for _, part := range parts {
			w.section(part[0].(tag), func() {
				for _, value := range part[1:] {
					switch value := value.(type) {
					case int:
						w.count(value)
					case int64:
						w.Int(value)
					case string:
						w.text(value)
					case []byte:
						w.pending = append(w.pending, value...)
					}
				}
			})
		}
		w.section(endTag, func() {})
	})).Bytes()
}

func TestForgeriesAreRefused(t *testing.T) {
	type s = []any
	const huge = math.MaxInt32 - 1
	labels, order := s{labelsTag, 2, textLabel, "a", textLabel, "b"}, s{orderTag, 2, int64(0), int64(1)}
	graph := s{graphTag, 2, "a", "b", 1, 0, 1, 0, 0}
	brute.SameSets(t, "the honest file", brute.Must(decode(forge(labels, order, s{nodesTag, 1, 0, 0, 1, 2, int64(2), 3}))), [][]int{{0, 1}, {1}})

	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	for _, c := range []struct {
		want  string
		parts []s
	}{
		{`section "WHAT", which this kuwari does not know`, []s{labels, {tag("WHAT")}}},
		{"ORDR stands where GRPH should", []s{order}},
		{"DONE stands where NODE should", []s{labels, order}},
		{"LABL has bytes left over", []s{{labelsTag, 0, 0}}},
		{"LABL ends too soon", []s{{labelsTag, huge}}},
		{"LABL ends too soon", []s{{labelsTag, 1, textLabel, huge}}},
		{"GRPH ends too soon", []s{{graphTag, huge}}},
		{"GRPH ends too soon", []s{{graphTag, 0, huge}}},
		{"NODE ends too soon", []s{labels, order, {nodesTag, huge}}},
		{"too many bytes", []s{{labelsTag, []byte{0x80, 0}}}},
		{"too many bytes", []s{{labelsTag, bytes.Repeat([]byte{0xff}, 11)}}},
		{"kind of a label is 3", []s{{labelsTag, 1, 3}}},
		{"out of order or repeated", []s{{labelsTag, 2, textLabel, "b", textLabel, "a"}}},
		{"out of order or repeated", []s{{labelsTag, 2, textLabel, "a", textLabel, "a"}}},
		{"stored as an integer", []s{{labelsTag, 1, numberLabel, "5"}}},
		{"shortest form", []s{{labelsTag, 1, numberLabel, "2/4"}}},
		{"shortest form", []s{graph, {rulesTag, "1/0"}}},
		{"end of an edge is 1", []s{{graphTag, 1, "a", 1, 0, 1}}},
		{`id "a" is repeated`, []s{{graphTag, 2, "a", "a", 0}}},
		{"should hold numbers", []s{{graphTag, 1, "a", 0, 1, "x", numberColumn, "one"}}},
		{`column "x" is repeated`, []s{{graphTag, 0, 0, 2, "x", textColumn, "x"}}},
		{"number of levels", []s{labels, {orderTag, huge}}},
		{"item number -1", []s{labels, {orderTag, 1, int64(-1)}}},
		{"item number 1,", []s{graph, order}},
		{"item number 4,", []s{graph, {rulesTag, "", "", "", "", ""}, {orderTag, 1, int64(4)}}},
		{"in the order twice", []s{labels, {orderTag, 2, int64(1), int64(0)}}},
		{"not on a lower level", []s{labels, order, {nodesTag, 1, 2, int64(1)}}},
		{"not on a lower level", []s{labels, order, {nodesTag, 2, 0, 0, 0, -1}}}, // would wrap round to a repeat
		{"not on a lower level", []s{labels, order, {nodesTag, 1, 1, int64(-1)}}},
		{"empty family as its high child", []s{labels, order, {nodesTag, 1, 1, int64(0)}}},
		{"the root is node 2", []s{labels, order, {nodesTag, 0, 0, 2}}},
		{"reaches only 1 of the 2", []s{labels, order, {nodesTag, 1, 0, 0, 1, 0, 0, 3}}},
		{"reaches only 0 of the 1", []s{labels, order, {nodesTag, 1, 0, 0, 0, 1}}},
	} {
		refuses(t, forge(c.parts...), c.want)
	}
	if runtime.ReadMemStats(&after); after.TotalAlloc-before.TotalAlloc > 16<<20 {
		t.Errorf("these small files took %d bytes", after.TotalAlloc-before.TotalAlloc)
	}
}

// FuzzRead checks that whatever opens is canonical, has one encoding, and can be used.
func FuzzRead(f *testing.F) {
	for _, file := range append(samples(), encode(tangle(8, 6))) {
		f.Add(file)
	}
	f.Fuzz(func(t *testing.T, file []byte) {
		file = repaired(file)
		family, err := decode(file)
		if err != nil {
			return
		}
		if !bytes.Equal(encode(family), file) {
			t.Fatal("it saves as other bytes")
		}
		const most = 200
		members := brute.Must(family.Members(background, most))
		if len(members) < most && !bytes.Equal(encode(brute.Must(zdd.New(background, family.Universe(), family.Order(), members))), file) {
			t.Fatal("its members have another diagram")
		}
		// What follows may be refused, but must not panic.
		_ = family.WriteDot(background, new(bytes.Buffer))
		switch u := family.Universe().(type) {
		case frontier.Edges:
			_, _ = u.Cost("length")
		case *evac.Pairs:
			_, _ = evac.Explain(background, family)
			_, _ = evac.Routes(background, family)
			_, _ = u.PersonDistance(background, family.Order())
			for _, member := range members {
				_, _ = u.Plan(member)
			}
		}
	})
}
