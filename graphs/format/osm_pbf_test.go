package format_test

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"errors"
	"strings"
	"testing"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/format"
	"github.com/kuwari/kuwari/internal/work"
)

func varints(numbers ...uint64) string {
	var data []byte
	for _, n := range numbers {
		data = binary.AppendUvarint(data, n)
	}
	return string(data)
}

func zigzags(numbers ...int64) string {
	var data []byte
	for _, n := range numbers {
		data = binary.AppendVarint(data, n)
	}
	return string(data)
}

func wireField(number uint64, parts ...string) string {
	content := strings.Join(parts, "")
	return varints(number<<3|2, uint64(len(content))) + content
}

func pbfBlob(kind, blob string) string {
	header := wireField(1, kind) + varints(3<<3, uint64(len(blob)))
	return string(binary.BigEndian.AppendUint32(nil, uint32(len(header)))) + header + blob
}

func pbfFile(feature, blob string) string {
	return pbfBlob("OSMHeader", wireField(1, wireField(4, feature))) + pbfBlob("OSMData", blob)
}

func deflated(content string) string {
	var buffer bytes.Buffer
	w := zlib.NewWriter(&buffer)
	_, _ = w.Write([]byte(content)) // A buffer cannot fail.
	_ = w.Close()
	return wireField(3, buffer.String())
}

// pbfBlock has a street through nodes 1, 2, 3 and the absent 4, a school at node 1, and one that is a relation.
var pbfBlock = wireField(1, wireField(1), wireField(1, "highway"), wireField(1, "residential"), wireField(1, "amenity"), wireField(1, "school")) +
	wireField(2, wireField(2, wireField(1, zigzags(1, 1)), wireField(8, zigzags(0, 0)), wireField(9, zigzags(-1000, 1000)), wireField(10, varints(3, 4, 0, 0)))) +
	wireField(2, wireField(1, varints(1<<3), zigzags(3), varints(8<<3), zigzags(0), varints(9<<3), zigzags(1000))) +
	wireField(2, wireField(3, varints(1<<3, 7), wireField(2, varints(1)), wireField(3, varints(2)), wireField(8, zigzags(1, 1, 1, 1))),
		wireField(3, varints(1<<3, 8), wireField(8, zigzags(3)))) +
	wireField(2, wireField(4, varints(1<<3, 9), wireField(2, varints(3)), wireField(3, varints(4)), wireField(8, varints(0)), wireField(9, zigzags(8)), wireField(10, varints(1)))) +
	varints(17<<3, 1000, 20<<3, 5e9)

func TestPBF(t *testing.T) {
	for _, blob := range []string{wireField(1, pbfBlock), deflated(pbfBlock)} {
		r := loadOne(t, pbfFile("DenseNodes", blob), format.Options{Shelters: []string{"school"}})
		r.is("1:4.999:1 3:5.001:1 1-3:223", "x", "capacity", "length").noted("not in the file: way 7")
		if r.graph.Frame().Units != graphs.Degrees {
			t.Errorf("got %v; want degrees", r.graph.Frame())
		}
	}
}

func TestBadPBF(t *testing.T) {
	sound := pbfFile("DenseNodes", deflated(pbfBlock))
	for content, want := range map[string]string{
		sound[:len(sound)-1]:                                "cut short",
		sound + "\xff\xff\xff\xff":                          "block 3: the data is damaged: it declares",
		pbfFile("DenseNodes", wireField(7, "x")):            "block 2: it is compressed with Zstandard",
		pbfFile("DenseNodes", wireField(3, "x")):            "does not unpack",
		pbfFile("DenseNodes", wireField(1, pbfBlock[:100])): "damaged",
		pbfFile("Colours", ""):                              `requires the feature "Colours"`,
		pbfFile("HistoricalInformation", ""):                "history",
	} {
		loadOne(t, content, format.Options{}).fails(want)
	}
}

func TestExpansionIsLimited(t *testing.T) {
	megabyte := strings.Repeat(" ", 1<<20)
	for name, content := range map[string]string{
		"gzip": zipped("a b\n") + strings.Repeat(zipped(megabyte), 100),
		"zlib": pbfFile("DenseNodes", deflated(strings.Repeat(megabyte, 33))),
	} {
		if err := loadOne(t, content, format.Options{}).err; !errors.Is(err, work.ErrLimit) {
			t.Errorf("%s: got %v; want a limit", name, err)
		}
	}
}
