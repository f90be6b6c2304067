package ledger

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"slices"
	"strings"
)

// A Param is a value, as text, for a param of the script.
type Param struct {
	Name  string `json:"name"`
	Value string `json:"value"`
}

// A Run is the params that one run sets. Their order does not matter.
type Run []Param

func (r Run) sorted() Run {
	return slices.SortedFunc(slices.Values(r), func(a, b Param) int { return cmp.Compare(a.Name, b.Name) })
}

func (r Run) equal(other Run) bool { return slices.Equal(r.sorted(), other.sorted()) }

// Name returns the name of a run's folder. Its start hints at the params, in characters that
// are safe on any system, and its end is a hash that tells them apart.
func (r Run) Name() string {
	const mostHint, mostValue = 64, 24
	var hint strings.Builder
	hash := sha256.New()
	for _, p := range r.sorted() {
		fmt.Fprintf(hash, "%d:%s%d:%s", len(p.Name), p.Name, len(p.Value), p.Value)
		value := safe(p.Value)
		hint.WriteString(safe(p.Name) + "-" + value[max(0, len(value)-mostValue):] + "_")
	}
	return fmt.Sprintf("%s_%x", cmp.Or(strings.Trim(hint.String()[:min(hint.Len(), mostHint)], "_-."), "run"), hash.Sum(nil)[:6])
}

// safe keeps ASCII letters, digits, points and underscores, and puts one hyphen for each run of other characters between them.
func safe(text string) string {
	return strings.Join(strings.FieldsFunc(text, func(c rune) bool {
		return !strings.ContainsRune("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789._", c)
	}), "-")
}

// String writes the params for a message.
func (r Run) String() string {
	words := make([]string, len(r))
	for i, p := range r {
		if words[i] = p.Name + "=" + p.Value; p.Value == "" || strings.ContainsFunc(p.Value, func(c rune) bool { return c <= ' ' || c >= 0x7f }) {
			words[i] = fmt.Sprintf("%s=%q", p.Name, p.Value)
		}
	}
	return cmp.Or(strings.Join(words, " "), "the run without params")
}

// A Status says how far a run has come.
type Status string

// Only a run with one of the first three has a folder.
const (
	OK      Status = "ok"
	Failed  Status = "failed"  // by an error or an assertion
	Limit   Status = "limit"   // of memory, time or size
	Lost    Status = "lost"    // through no fault of its own
	Waiting Status = "waiting" // it has not ended
	Changed Status = "changed" // its script or an input is no longer what it read
)

func (s Status) isFinal() bool { return s == OK || s == Failed || s == Limit }

// A Record is how a run ended.
type Record struct {
	Params  Run     `json:"params"`
	Status  Status  `json:"status"`
	Message string  `json:"message,omitempty"`
	Seconds float64 `json:"seconds,omitempty"`
	Peak    int64   `json:"peak_bytes,omitempty"`
	// Results is the JSON map that was the last line of its output, if it ended well and there was one.
	Results json.RawMessage `json:"results,omitempty"`
	Script  string          `json:"script_sha256"`
	Inputs  []Input         `json:"inputs,omitempty"`
}

// A Field is a key of a JSON map, with its value.
type Field struct {
	Key   string
	Value json.RawMessage
}

// Fields returns the entries of a JSON map in their order. A key that comes twice is an error.
func Fields(data []byte) (fields []Field, err error) {
	if !json.Valid(data) {
		return nil, json.Unmarshal(data, new(json.RawMessage))
	}
	decoder, seen := json.NewDecoder(bytes.NewReader(data)), map[string]bool{}
	if opening, _ := decoder.Token(); opening != json.Delim('{') {
		return nil, fmt.Errorf("%.20s is not a map", data)
	}
	for decoder.More() {
		token, _ := decoder.Token() // The text is valid, so this is a key.
		var f Field
		if f.Key, _ = token.(string); seen[f.Key] {
			return nil, fmt.Errorf("the key %q comes twice", f.Key)
		}
		if err := decoder.Decode(&f.Value); err != nil {
			return nil, err
		}
		fields, seen[f.Key] = append(fields, f), true
	}
	return fields, nil
}
