package draw

import (
	"bytes"
	"cmp"
	"context"
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"html"
	"io"
	"math/big"
	"net/url"
	"regexp"
	"strings"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/internal/work"
)

// A Scene is what an interactive page shows. It needs a Graph or a Plan.
type Scene struct {
	Graph *graphs.Graph
	// Chosen are some edges of the graph, by their numbers.
	Chosen []int
	// EdgeShares holds, for each edge, the share of some sets that hold it, or with Cuts of some plans that cut it.
	EdgeShares []*big.Rat
	Cuts       bool
	// ChosenVertices are some vertices, by their numbers. VertexShares holds, for each vertex, the share of some sets that hold it.
	ChosenVertices []int
	VertexShares   []*big.Rat

	Plan *graphs.Plan
	// Routes makes the plan one of evacuation, whose zones are named by the ids of shelters.
	Routes *Routes
	// Shares does so too, for many plans of which Plan is the likeliest. It
	// holds, for each vertex, the share that send it to each shelter, by id.
	Shares []map[string]*big.Rat
	// Capacity is the column of the shelters, named as for [graphs.Graph.Shelters].
	Capacity string

	// Versus is a plan to compare with, and VersusRoutes its routes if it has
	// any. Its graph may differ: vertices are matched by their ids.
	Versus       *graphs.Plan
	VersusRoutes *Routes

	// Tiles is the address of a background map, with {z}, {x} and {y}. Without it the page makes no request.
	Tiles string
}

//go:embed web/page.html web/page.css web/*.js
var web embed.FS

// modules are the page's scripts, each after those that it imports.
var modules = []string{"dom", "model", "view", "layers", "labels", "tiles", "painter", "details", "table", "search", "closures", "main"}

func webFile(name string) string {
	content, err := web.ReadFile("web/" + name)
	work.Must(err)
	return strings.ReplaceAll(string(content), "\r\n", "\n") // A browser would, before it checks the hash.
}

// pageScript joins the modules into one, since a page in one file cannot import them.
func pageScript() string {
	var script strings.Builder
	for _, name := range modules {
		script.WriteString(webFile(name + ".js"))
	}
	return regexp.MustCompile(`(?m)^(import .*\n|export )`).ReplaceAllString(script.String(), "")
}

// Explore writes a scene as one HTML file, in which the reader pans, zooms,
// searches and asks about any junction or zone. It needs no network and no server.
// Options.Area or Options.Shelter sets the first view.
func Explore(ctx context.Context, w io.Writer, scene Scene, options Options) error {
	return work.Do(ctx, func(job *work.Job) {
		if scene.Plan != nil {
			scene.Graph = scene.Plan.Graph()
		}
		if scene.Graph == nil {
			work.Abort(errors.New("the scene has neither a graph nor a plan"))
		}
		credit, images := options.Credit, "data:"
		if scene.Tiles != "" {
			credit, images = tileCredit(ctx, scene.Tiles, credit), "data: http: https:"
		}
		data := newPageData(job, scene, options)
		// Marshal escapes <, > and &, so no name can end the element that holds the data.
		text, err := work.DetachLarge(ctx, scene.Graph.NumVertices(), func() ([]byte, error) { return json.Marshal(data) })
		work.Must(err)
		script, style := pageScript(), webFile("page.css")
		policy := fmt.Sprintf("default-src 'none'; base-uri 'none'; script-src %s; style-src %s; img-src %s", hashSource(script), hashSource(style), images)
		_, err = strings.NewReplacer(
			"@policy@", policy, "@style@", style, "@script@", script, "@data@", string(text),
			"@title@", html.EscapeString(cmp.Or(options.Title, scene.title())), "@credit@", html.EscapeString(credit),
		).WriteString(w, webFile("page.html"))
		work.Must(err)
	})
}

func (s Scene) title() string {
	switch {
	case s.Shares != nil:
		return "All evacuation plans"
	case s.Routes != nil:
		return "Evacuation plan"
	case s.Plan != nil:
		return "Plan"
	}
	return "Map"
}

// hashSource lets a page run just this script or style.
func hashSource(text string) string {
	sum := sha256.Sum256([]byte(text))
	return "'sha256-" + base64.StdEncoding.EncodeToString(sum[:]) + "'"
}

// tileCredit checks the address of tiles, and returns the page's credit with theirs.
func tileCredit(ctx context.Context, template, credit string) string {
	address, err := url.Parse(strings.NewReplacer("{s}", "a").Replace(template))
	hasParts := strings.Contains(template, "{z}") && strings.Contains(template, "{x}") && (strings.Contains(template, "{y}") || strings.Contains(template, "{-y}"))
	if err != nil || address.Scheme != "https" && address.Scheme != "http" || address.Host == "" || !hasParts {
		work.Abort(fmt.Errorf("the tiles need an address that starts with https:// or http:// and has {z}, {x} and {y}, and %.200q is none", template))
	}
	theirs := "Background: " + address.Hostname()
	switch host := "." + address.Hostname(); {
	case strings.HasSuffix(host, ".openstreetmap.org"):
		theirs = "© OpenStreetMap contributors"
	case strings.HasSuffix(host, ".gsi.go.jp"):
		theirs = "地理院タイル (Geospatial Information Authority of Japan)"
	case credit == "":
		work.Note(ctx, "the page names %s as the source of its background; give as the credit whatever its terms ask for", address.Hostname())
	}
	if credit == "" || strings.Contains(credit, theirs) {
		return cmp.Or(credit, theirs)
	}
	return credit + " · " + theirs
}

// Enclose writes an HTML page around one of this package's SVG pictures, for what has no map to explore.
func Enclose(w io.Writer, picture []byte, title string) error {
	const page = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>%s</title>
<link rel="icon" href="data:,">
<style>svg { max-width: 100%%; height: auto; }</style>
%s</html>
`
	_, err := fmt.Fprintf(w, page, html.EscapeString(cmp.Or(title, "Picture")), picture[max(bytes.Index(picture, []byte("<svg")), 0):])
	return err
}
