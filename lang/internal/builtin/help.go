package builtin

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/kuwari/kuwari/internal/spell"
	"github.com/kuwari/kuwari/lang/internal/eval"
)

func init() {
	declare(generalTopic, &eval.Builtin{
		Signature: "help(name()=)",
		Summary:   "Describes a function, given by its bare name or as a text. Without a name, lists the built-ins.",
		Example:   `help(sorted)`,
		Run:       runHelp,
	})
}

func runHelp(c *eval.Call) (eval.Value, error) {
	var text string
	switch x := c.Arg("name").(type) {
	case nil:
		text = must(Help("")) + "\nhelp(name) describes one of them.\n"
	case eval.Text:
		text = must(Help(string(x)))
	case *eval.Function:
		if b := x.Builtin(); b != nil {
			text = helpPage(b)
		} else {
			text = x.Usage() + "\n\nDefined with fn.\n"
		}
	default:
		return nil, fmt.Errorf("name must be a function's name, not %s", mention(c, x))
	}
	_, err := io.WriteString(c.Stdout, text)
	return nil, err
}

// Help describes the built-in of that name, or lists them all if the name is "".
func Help(name string) (string, error) {
	if name == "" {
		return helpIndex(), nil
	}
	var names []string
	for _, b := range declared {
		if b.Name() == name {
			return helpPage(b), nil
		}
		names = append(names, b.Name())
	}
	return "", fmt.Errorf("there is no built-in named %s%s", name, spell.Hint(name, names))
}

// under returns the built-ins of a topic, by name.
func under(topic string) []*eval.Builtin {
	builtins := slices.DeleteFunc(All(), func(b *eval.Builtin) bool { return b.Topic != topic })
	slices.SortFunc(builtins, func(a, b *eval.Builtin) int { return strings.Compare(a.Name(), b.Name()) })
	return builtins
}

func helpIndex() string {
	var index strings.Builder
	for _, topic := range topics {
		var names []string
		for _, b := range under(topic) {
			names = append(names, b.Name())
		}
		if len(names) > 0 {
			index.WriteString(topic + ":\n" + wrapText(strings.Join(names, ", "), "  "))
		}
	}
	return index.String()
}

func helpPage(b *eval.Builtin) string {
	return fmt.Sprintf("%s\n\n%s\nExample:\n  %s\n", b.Usage(), wrapText(b.Summary, ""),
		strings.ReplaceAll(strings.TrimSpace(b.Example), "\n", "\n  "))
}

// wrapText breaks text into indented lines that fit a terminal.
func wrapText(text, indent string) string {
	const width = 78
	wrapped, line := "", ""
	for word := range strings.FieldsSeq(text) {
		switch {
		case line == "":
			line = indent + word
		case len(line)+1+len(word) > width:
			wrapped, line = wrapped+line+"\n", indent+word
		default:
			line += " " + word
		}
	}
	return wrapped + line + "\n"
}
