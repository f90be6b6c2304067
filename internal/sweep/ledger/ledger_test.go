package ledger

import (
	"encoding/json"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"testing"

	"pgregory.net/rapid"

	"github.com/kuwari/kuwari/internal/testkit"
)

func TestNamesAreSafeAndDistinct(t *testing.T) {
	safeName := regexp.MustCompile(`^[A-Za-z0-9][A-Za-z0-9._-]{0,80}$`)
	value := rapid.OneOf(rapid.String(), rapid.SampledFrom([]string{"", "..", "../a", "A", "a", "a/b", "a-b", "-rf", strings.Repeat("é", 300)}))
	testkit.Check(t, 300, func(t *rapid.T) {
		name := rapid.SampledFrom([]string{"x", "_", "避難", "seed"}).Draw(t, "name")
		a := Run{{name, value.Draw(t, "a")}, {"y", value.Draw(t, "b")}}
		b := Run{{"y", value.Draw(t, "c")}, {name, value.Draw(t, "d")}}
		if !safeName.MatchString(a.Name()) || strings.EqualFold(a.Name(), b.Name()) != (a[0] == b[1] && a[1] == b[0]) {
			t.Fatalf("%v is %s, and %v is %s", a, a.Name(), b, b.Name())
		}
	})
}

func TestOnlyTheFirstOfSeveralAttemptsCounts(t *testing.T) {
	l, run := Ledger(t.TempDir()), Run{{"seed", "1"}}
	if err := l.List([]Run{run}); err != nil {
		t.Fatal(err)
	}
	var attempts sync.WaitGroup
	told := make([]Record, 8)
	for i := range told {
		attempts.Go(func() {
			folder, err := l.Begin()
			mark := strings.Repeat("x", i)
			if err == nil {
				err = os.WriteFile(filepath.Join(folder, StdoutFile), []byte(mark), 0o644)
			}
			if err == nil {
				told[i], err = l.Commit(folder, Record{Params: run, Status: OK, Message: mark})
			}
			if err != nil {
				t.Error(err)
			}
		})
	}
	attempts.Wait()
	output, err := os.ReadFile(l.Path(Folder(run.Name()), StdoutFile))
	for _, record := range told {
		if err != nil || record.Message != string(output) {
			t.Errorf("an attempt was told %q, and the folder has %q, %v", record.Message, output, err)
		}
	}
}

func FuzzFields(f *testing.F) {
	for _, seed := range []string{`{"b": 1e400, "a": [null, {"b": "\u00e9"}]}`, `{"a": 1, "a": 2}`, `{} {}`, `[1]`, `{"a": none}`, ``} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		var want map[string]json.RawMessage
		wrong := json.Unmarshal(data, &want)
		fields, err := Fields(data)
		if err != nil {
			if wrong == nil && want != nil && !strings.Contains(err.Error(), "twice") {
				t.Fatal(err)
			}
			return
		}
		if wrong != nil || len(fields) != len(want) {
			t.Fatalf("got %d fields, want %d, %v", len(fields), len(want), wrong)
		}
		for _, field := range fields {
			if string(want[field.Key]) != string(field.Value) {
				t.Fatalf("%q has %s, want %s", field.Key, field.Value, want[field.Key])
			}
		}
	})
}
