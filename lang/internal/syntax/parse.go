// Package syntax parses the kuwari language into a tree whose nodes know their
// place in the source.
//
// Parsing takes linear time. Brackets nest at most 200 deep, and one
// expression chains at most 1000 operators, so code that walks the tree may
// recurse freely.
package syntax

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"github.com/kuwari/kuwari/internal/spell"
	"github.com/kuwari/kuwari/internal/work"
)

const (
	maxNesting = 200
	maxChain   = 1000
)

// ErrIncomplete matches the error for a source that ends inside brackets and is
// right so far, so that more lines could complete it.
var ErrIncomplete = errors.New("is never closed")

// Parse parses a script, under the limits of ctx. Its error is an [*Error].
func Parse(ctx context.Context, source *Source) (*File, error) {
	p, _ := parsers.Get().(*parser)
	defer parsers.Put(p)
	file, reached := new(File), 0
	err := work.Do(ctx, func(job *work.Job) {
		p.job = job
		defer func() { p.job = nil }()
		s := newScanner(job, source)
		for more := true; more; {
			reached = s.offset
			more = s.scan()
			rule, err := p.ParseFromLexer(handOver(job, s.tokens))
			if err != nil {
				work.Abort(s.explain(err))
			}
			file.Body = append(file.Body, (&lowering{job: job, source: source}).block(rule.Body)...)
		}
	})
	if err == nil {
		return file, nil
	}
	if _, located := errors.AsType[*Error](err); !located {
		err = errorAt(Pos{source, reached}, "%w while parsing", err)
	}
	return nil, err
}

// explain rewords participle's error in the terms of the language.
func (s *scanner) explain(err error) error {
	var unexpected *participle.UnexpectedTokenError
	if !errors.As(err, &unexpected) {
		// The only other way to fail is participle's bound on repetition.
		return &Error{Pos{s.source, s.tokens[0].Pos.Offset}, work.Limitf("a list or block has over %d items; load large data from a file", participle.MaxIterations)}
	}
	found := unexpected.Unexpected
	if found.EOF() && len(s.open) > 0 {
		opener := s.open[len(s.open)-1]
		return errorAt(Pos{s.source, opener.offset}, `this "%c" %w`, opener.char, ErrIncomplete)
	}
	i := slices.Index(s.tokens, found)
	var before lexer.Token
	if i > 0 {
		before = s.tokens[i-1]
	}
	_, rest, _ := strings.Cut(unexpected.Message(), " (expected ")
	rule, _, _ := strings.Cut(strings.TrimSuffix(rest, ")"), " ")
	at := Pos{s.source, found.Pos.Offset}
	wanted, ok := expectations[rule]
	switch {
	case found.Type == targetToken && !endsValue(before) && before.Value != "for":
		return errorAt(Pos{s.source, s.tokens[i+1].Pos.Offset}, `unexpected "="; to compare, write ==`)
	case slices.Contains(keywords, found.Value) && s.tokens[i+1].Value == "=":
		return errorAt(at, "%s is a keyword and cannot be a name", found.Value)
	case rule == `")"` && found.Value == "," && endsValue(before):
		return errorAt(at, `expected ")", found ","; a list goes in square brackets`)
	case !ok, rule == `")"` && before.Value == "(", rule == `"]"` && before.Value == "[":
		return errorAt(at, "unexpected %s%s", describe(found), advice(before, found))
	}
	return errorAt(at, "expected %s, found %s%s", wanted, describe(found), advice(before, found))
}

// expectations words what the grammar can be waiting for.
var expectations = map[string]string{
	"ExprRule":    "a value",
	"OperandRule": "a value",
	"ArgRule":     "an argument",
	"BranchRule":  "a condition",
	"EntryRule":   "a key",
	"NameRule":    "a name",
	"ParamRule":   "a parameter's name",
	"AssignRule":  "name = value",
	"BlockRule":   `"{"`,
	"ArgsRule":    `"(" to call the function`,
	"<end>":       "the end of the statement",
	`"("`:         `"("`,
	`")"`:         `"," or ")"`,
	`"]"`:         `"," or "]"`,
	`"}"`:         `"}"`,
	`":"`:         `":"`,
	`"in"`:        `"in"`,
}

func describe(t lexer.Token) string {
	switch {
	case t.EOF():
		return "the end of the input"
	case t.Type == endToken:
		return t.Value
	case t.Type == textToken:
		return "a text"
	case t.Type == numberToken:
		return "a number"
	}
	return strconv.Quote(t.Value)
}

// foreign maps words from other languages to what this one has instead.
var foreign = map[string]string{
	"def": "fn", "func": "fn", "function": "fn", "elif": "else if", "while": "for, with break",
	"let": "name = value", "var": "name = value",
}

// advice knows the slips that habits from other languages cause.
func advice(before, found lexer.Token) string {
	switch {
	case found.Value == "=" && before.Value == "]":
		return "; lists and maps cannot be changed, so build a new one"
	case found.Value == "=" && slices.Contains(keywords, before.Value):
		return fmt.Sprintf("; %s is a keyword and cannot be a name", before.Value)
	case found.Value == "=" && slices.Contains([]string{"+", "-", "*", "/", "|", "&"}, before.Value):
		return fmt.Sprintf("; write x = x %s y", before.Value)
	case found.Value == "&" && before.Value == "&":
		return "; write and"
	case found.Value == "|" && before.Value == "|":
		return "; write or"
	case found.Value == "/" && before.Value == "/", found.Value == "/" && (before.Type == endToken || before.Type == 0):
		return "; a comment starts with #, and floor(a / b) divides whole numbers"
	case found.Type == endToken && slices.Contains(opTexts, before.Value):
		return "; to go on in the next line, put the expression in brackets"
	case found.Type == nameToken && foreign[found.Value] != "":
		return "; write " + foreign[found.Value]
	case before.Type != nameToken || found.Type == fixedToken || found.Type == operatorToken || found.Type == endToken:
		return ""
	case foreign[before.Value] != "":
		return "; write " + foreign[before.Value]
	case before.Value == "print" || before.Value == "help":
		return fmt.Sprintf("; write %s(...)", before.Value)
	}
	return spell.Hint(before.Value, []string{"assert", "param", "return"})
}
