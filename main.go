// Kuwari counts, ranks and samples the ways to divide a map, from a script or
// in a REPL. Run kuwari --help, or see docs/command-line.md.
package main

import (
	"os"

	"github.com/kuwari/kuwari/internal/cli"
)

func main() { os.Exit(cli.Main(os.Args[1:])) }
