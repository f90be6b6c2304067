package prose

import (
	"fmt"
	"slices"

	"github.com/kuwari/kuwari/internal/spell"
)

// CheckParam returns an error, with a hint, unless a name is one of a script's params.
func CheckParam(name string, declared []string) error {
	if slices.Contains(declared, name) {
		return nil
	}
	hint := spell.Hint(name, declared)
	if hint == "" && len(declared) > 0 {
		hint = "; it has " + List(declared, 20)
	}
	return fmt.Errorf("the script has no param %s%s", name, hint)
}
