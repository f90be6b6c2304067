package sweep_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/kuwari/kuwari/internal/testkit/brute"
	"github.com/kuwari/kuwari/internal/testkit/command"
)

func TestASweepRunsOnlyWhatIsMissing(t *testing.T) {
	p := newPlace(t, nil)
	p.sweep("count.kw n=2..3 word=a,b").Expect(t, 0, `^4 of 4 runs ok: out.results.csv\n$`, "")
	p.expect("2 a ok 2 a; 2 b ok 2 b; 3 a ok 12 a; 3 b ok 12 b", "n", "word", "status", "found", "said")
	for folder := range strings.SplitSeq(p.column("folder"), "; ") {
		if len(p.glob("out/"+folder+"/found.csv")) != 1 || !strings.HasPrefix(string(brute.Must(os.ReadFile(p.path("out/"+folder+"/stdout.txt")))), "a line before\n") {
			t.Errorf("%s lacks its file or its output", folder)
		}
	}
	times := p.column("seconds", "peak_bytes")
	p.sweep("count.kw n=2..4 word=a,b").Expect(t, 0, `6 of 6 runs ok \(4 from before\)`, "")
	if got := p.column("seconds", "peak_bytes"); !strings.HasPrefix(got, times) || len(times) < 4*len("0.001") {
		t.Errorf("the times were %s, and are %s", times, got)
	}
	if err := os.RemoveAll(p.glob("out/runs/n-4_word-b*")[0]); err != nil {
		t.Fatal(err)
	}
	p.sweep("count.kw word=b n=4,3").Expect(t, 0, `2 of 2 runs ok \(1 from before\)`, "also holds 4 runs with other params")
	p.expect("184; 12", "found")
}

func TestTroubleIsARow(t *testing.T) {
	p := newPlace(t, nil)
	p.sweep("count.kw n=2,13,x,900 --max-memory 96M").Expect(t, 1, "1 of 4 runs ok, 2 failed, 1 at a limit", "n=13: count.kw:4:1: assertion failed.*n=900: .*memory")
	p.expect("ok 2; failed; failed; limit", "status", "found")
	p.sweep("count.kw n=2,13,x,900").Expect(t, 1, "4 from before", "--retry")
	p.sweep("count.kw n=2,13,x --retry -q").Expect(t, 1, "1 from before", "")
	p.sweep("count.kw n=3 stall=3 --timeout 100ms").Expect(t, 1, "1 at a limit", "time limit")

	p.write("odd.kw", `param status = ""
param n = 0
print([json({"n": 10 ** 30 + 1, "seconds": [1, none], "": none}), {"a": none}, "plain"][n])`)
	p.run("sweep", "odd.kw", "status=x", "n=0..2", "--out", "out").Expect(t, 0, "3 of 3", "n=1: its last line is no JSON map")
	p.expect("x ok 0 1000000000000000000000000000001 [1,null]; x ok 1; x ok 2", "param.status", "status", "n", "result.n", "result.seconds", "result.")
}

func TestChangesAreNoticed(t *testing.T) {
	const script = "param map = \"\"\nparam n = 0\nassert n == 0\nprint(json({\"edges\": len(edges(load(map))) + len(edges(load(here(\"town\"))))}))\n"
	p := newPlace(t, map[string]string{"lib/edges.kw": script, "lib/town/edges.csv": "from,to\na,b\n", "one": "a b\n", "two": "a b\nb c\n"})
	const line = "lib/edges.kw map=one,two,three -q"
	p.sweep(line).Expect(t, 1, "2 of 3 runs ok, 1 failed", "")
	p.write("three", "a b\nb c\nc d\n")
	p.sweep(line).Expect(t, 0, "2 from before", "")
	p.write("two", "a b\n")
	p.sweep(line).Expect(t, 2, "", "two has changed since 1 run that ended well")
	p.expect("2; 3; 4", "edges")
	p.sweep(line+" --redo").Expect(t, 0, "2 from before", "")
	p.expect("2; 2; 4", "edges")

	if err := os.Rename(p.path("lib"), p.path("moved")); err != nil {
		t.Fatal(err)
	}
	p.sweep("moved/edges.kw map=one,two,three").Expect(t, 0, "3 from before", "map=one: .* has no vertices.csv")
	p.write("moved/town/vertices.csv", "id\na\nb\n")
	p.sweep("moved/edges.kw map=one,two,three").Expect(t, 2, "", "vertices.csv has changed since 3 runs")
	p.write("moved/edges.kw", script+"\n")
	p.sweep("moved/edges.kw map=one").Expect(t, 2, "", "edges.kw has changed")
}

func TestAChangeDuringASweepIsNoticed(t *testing.T) {
	p := newPlace(t, nil)
	_, wait := p.start("count.kw n=2,3 stall=3")
	p.untilStalled(1)
	p.until("it has read the gate", func() bool {
		report, _ := os.ReadFile(append(p.glob("out/.sweep/attempts/*/report"), "")[0])
		return strings.Contains(string(report), "gate")
	})
	p.sweep("count.kw n=2").Expect(t, 2, "", "another kuwari sweep is at work")
	p.write("gate", "a b\nb c\n")
	wait().Expect(t, 1, "1 of 2 runs ok, 1 changed", "gate has changed during the sweep")
	p.expect("ok 2; changed", "status", "found")
	p.run("eval", `sweep_runs("out")`).Expect(t, 2, "", "different versions of gate")
}

func TestParamsStayText(t *testing.T) {
	p := newPlace(t, nil)
	p.sweep("count.kw", awkward).Expect(t, 0, "6 of 6", "")
	p.expect(awkwardCells, "word")
	p.expect(awkwardCells, "said")
	if files, runs := p.glob("*"), p.glob("out/runs/word*/found.csv"); len(files) != 3 || len(runs) != 6 {
		t.Errorf("there are %v and %v", files, runs)
	}
}

func TestRunsKeepToTheirFolders(t *testing.T) {
	p := newPlace(t, map[string]string{"sub/x": "", "f.kw": "param to = \"\"\nsave(grid(1, 3), to)\nassert len(edges(load(to))) == 2 and len(edges(load(\"gate\"))) == 1"})
	p.sweep("f.kw to=a.json,town,sub/a.json,../a.json").Expect(t, 1, "3 of 4 runs ok, 1 failed", "cannot write ../a.json: it is outside")
	p.sweep("f.kw", "to="+filepath.Join(t.TempDir(), "a.json")).Expect(t, 0, "1 of 1", "other runs may write it too.*1 good run has a message")
	if files := append(p.glob("*"), p.glob("sub/*")...); len(files) != 6 {
		t.Errorf("there are %v", files)
	}
}

func TestARunNamesItsFilesFromItsFolder(t *testing.T) {
	p := newPlace(t, map[string]string{"h.kw": `print(json({"first": handouts(best_evacuation(grid(1, 3).set("capacity", {0: 9}))["plan"], "pages")[0]}))`})
	p.sweep("h.kw -q").Expect(t, 0, "1 of 1 run ok", "")
	if page := "out/" + p.column("folder") + "/" + p.column("first"); len(p.glob(page)) != 1 {
		t.Errorf("there is no %s", page)
	}
}

func TestPoolingEqualsOneProcess(t *testing.T) {
	p := newPlace(t, map[string]string{"pool.kw": pooling})
	p.sweep("pool.kw seed=1..6 -q").Expect(t, 0, "6 of 6", "")
	p.run("eval", "-q", pooled).Expect(t, 0, "", "")

	p.sweep("pool.kw seed=1,1.0,-1").Expect(t, 1, "1 failed", "seed must be")
	p.run("eval", `sweep_runs("out")`).Expect(t, 2, "", `1 of the 3 runs of out did not end well: seed=-1 \(failed\)`)
	p.run("eval", `pool(sweep_runs("out", partial=true), "s.kwd")`).Expect(t, 2, "", "left out 1 of 3.*two sketches have the seed 1")
	p.run("eval", `pool(sweep_runs("out", partial=true), "cuts")`).Expect(t, 0, `\{4: `, "counted twice")
	p.run("eval", `pool(sweep_runs("out", partial=true), "cut")`).Expect(t, 2, "", `has no "cut", but \["cuts"\]`)
	p.run("eval", `sweep_runs(".")`).Expect(t, 2, "", "not the folder of a sweep")
}

func TestBadCallsWriteNothing(t *testing.T) {
	p := newPlace(t, map[string]string{"mine/results.csv": "precious", "bad.kw": "print(nothing)"})
	for line, want := range map[string]string{
		"count.kw m=1":                        "no param m",
		"count.kw n=1 n=2":                    "set twice",
		"count.kw n=3..1":                     "values of n: the range 3..1 must rise",
		"count.kw n=1..2000 stall=1..2000":    "at most 1000000 runs",
		"bad.kw":                              "bad.kw:1:7",
		"absent.kw":                           "absent.kw",
		"count.kw --table absent.csv":         "absent.csv",
		"count.kw --detach":                   "with --slurm",
		"count.kw -- --mem=1G":                "needs --slurm",
		"count.kw --slurm --mem=1G":           "after --",
		"count.kw --slurm -- --array=1-9":     "cannot pass --array=1-9",
		"count.kw --jobs 0":                   "whole number",
		"count.kw n=2 --out mine":             "not from a sweep",
		"count.kw n=2 --out mine/results.csv": "not a directory|cannot find",
	} {
		r := p.sweep(line)
		r.Expect(t, max(r.Status, 2), "", want)
	}
	p.run("run", "count.kw", "--slurm").Expect(t, 2, "", "goes with kuwari sweep")
	if files := append(p.glob("*"), p.glob("mine/*")...); len(files) != 5 {
		t.Errorf("there are %v", files)
	}
}

func TestAFolderOfVersion1Opens(t *testing.T) {
	t.Parallel()
	p := place{t: t, dir: command.Folder(t, nil)}
	if err := os.CopyFS(p.dir, os.DirFS("testdata/version1")); err != nil {
		t.Fatal(err)
	}
	want := p.column("n", "status", "seconds", "peak_bytes", "edges", "message", "folder")
	p.sweep("edges.kw n=1,2 -q").Expect(t, 1, `1 of 2 runs ok, 1 failed \(2 from before\)`, "")
	p.expect(want, "n", "status", "seconds", "peak_bytes", "edges", "message", "folder")
	p.run("eval", "-q", `sweep_runs("out", partial=true)[0]["results"]`).Expect(t, 0, `\{"edges": 1\}`, "")
	p.write("out/sweep.json", `{"kuwari_sweep": 2}`)
	p.sweep("edges.kw n=1,2").Expect(t, 2, "", "needs a newer kuwari")
}
