package draw_test

import (
	"context"
	"fmt"
	"log"
	"regexp"
	"strings"

	"github.com/kuwari/kuwari/graphs"
	"github.com/kuwari/kuwari/graphs/draw"
)

func ExamplePlan() {
	g, err := graphs.Grid(2, 3)
	if err != nil {
		log.Fatal(err)
	}
	p, err := graphs.NewPlan(g, []graphs.Zone{{Name: "west"}, {Name: "east"}}, []int32{0, 0, 1, 0, 0, 1})
	if err != nil {
		log.Fatal(err)
	}
	var svg strings.Builder
	if err := draw.Plan(context.Background(), &svg, p, draw.Options{Title: "Two wards"}); err != nil {
		log.Fatal(err)
	}
	// The labels on the map, the legend and the title:
	for _, text := range regexp.MustCompile(`>([^<]*)</text>`).FindAllStringSubmatch(svg.String(), -1) {
		fmt.Print(text[1], "; ")
	}
	// Output: west; east; Zone; population; west; 4; east; 2; Two wards;
}
