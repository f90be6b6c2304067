package sweep

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/kuwari/kuwari/internal/sweep/ledger"
	"github.com/kuwari/kuwari/internal/work"
)

// readReport adds the inputs to a record, and returns the last event, which has no status if the process did not reach its end.
func readReport(path string, record *ledger.Record) (end event) {
	data, _ := os.ReadFile(path) // Without a report, the run is lost.
	for decoder := json.NewDecoder(bytes.NewReader(data)); decoder.More() && end.Status == ""; {
		if end = (event{}); decoder.Decode(&end) != nil {
			return event{}
		}
		if end.Input != nil {
			record.Inputs = append(record.Inputs, *end.Input)
		}
	}
	return end
}

// firstComplaint returns the first line of a standard error that is no note, after a colon, or "".
func firstComplaint(path string) string {
	text, _ := tail(path, 1<<20) // It only adds to a message.
	for line := range strings.Lines(string(text)) {
		if !strings.HasPrefix(line, "note: ") {
			return ": " + strings.TrimSpace(line)
		}
	}
	return ""
}

// firstNote returns the first note of the run in a folder, and says if there are more.
func firstNote(folder string) string {
	text, _ := tail(filepath.Join(folder, ledger.StderrFile), 1<<20) // It only adds to a message.
	notes := strings.Split("\n"+strings.ReplaceAll(string(text), folder+string(filepath.Separator), ""), "\nnote: ")[1:]
	if len(notes) == 0 {
		return ""
	}
	first, _, _ := strings.Cut(notes[0], "\n")
	if len(notes) > 1 {
		first += fmt.Sprintf(" (and %d more in %s)", len(notes)-1, ledger.StderrFile)
	}
	return first
}

// tail returns at most so many bytes from the end of a file.
func tail(path string, most int64) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }() // It was only read.
	info, err := file.Stat()
	if err != nil {
		return nil, err
	}
	return io.ReadAll(io.NewSectionReader(file, max(0, info.Size()-most), most))
}

// readResults returns the last line of an output that is not blank, if it is a JSON map. If it only looks like one, remark says why it is not.
func readResults(path string) (results json.RawMessage, remark string, err error) {
	const most = 16 << 20
	output, err := tail(path, most)
	text := bytes.TrimSpace(output)
	start := bytes.LastIndexByte(text, '\n') + 1
	switch line := bytes.TrimSpace(text[start:]); {
	case err != nil:
		return nil, "", err
	case start == 0 && len(output) == most:
		return nil, "its last line is too long for the table, which takes " + work.FormatBytes(most), nil
	case !bytes.HasPrefix(line, []byte("{")):
		return nil, "", nil
	default:
		if _, err := ledger.Fields(line); err != nil {
			return nil, fmt.Sprintf("its last line is no JSON map, since %v; print json(m)", err), nil
		}
		var compact bytes.Buffer // It is what a record gives back.
		err := json.Compact(&compact, line)
		return compact.Bytes(), "", err
	}
}
