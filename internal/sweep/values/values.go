// Package values turns the lists, ranges and table of a sweep's command line into its runs.
package values

import (
	"errors"
	"fmt"
	"math/big"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/kuwari/kuwari/internal/exact"
	"github.com/kuwari/kuwari/internal/work"
)

// mostRuns bounds the table and the folders of one sweep.
const mostRuns = 1_000_000

var errTooMany = work.Limitf("a sweep has at most %d runs; let each run do more", mostRuns)

const quoteAdvice = `if it is a text, put it in double quotes, as in 'name="a,b"'`

// Parse returns the values in a list such as `1,2,5..9,"a,b",[1,2]`.
func Parse(list string) (values []string, err error) {
	if !utf8.ValidString(list) {
		return nil, errors.New("it is not UTF-8")
	}
	for more := true; more; {
		var item string
		if item, err = firstItem(list); err != nil {
			return nil, err
		}
		if values, err = appendItem(values, item); err != nil {
			return nil, err
		}
		list = strings.TrimLeft(list[len(item):], " ")
		if list, more = strings.CutPrefix(list, ","); !more && list != "" {
			return nil, fmt.Errorf("expected a comma after %s; %s", item, quoteAdvice)
		}
		list = strings.TrimLeft(list, " ")
	}
	return values, nil
}

// firstItem returns the start of a list up to a comma. An item that starts with a quote or a bracket goes up to its partner.
func firstItem(list string) (string, error) {
	if list == "" || list[0] != '"' && list[0] != '[' {
		item, _, _ := strings.Cut(list, ",")
		return strings.TrimRight(item, " "), nil
	}
	depth, quoted := 0, false
	for i := 0; i < len(list); i++ {
		switch c := list[i]; {
		case quoted && c == '\\':
			i++
		case c == '"':
			quoted = !quoted
		case !quoted && c == '[':
			depth++
		case !quoted && c == ']':
			depth--
		}
		if depth == 0 && !quoted {
			return list[:i+1], nil
		}
	}
	return "", fmt.Errorf("the %c of %s is never closed", list[0], list)
}

const number = `-?\d+(?:\.\d+)?`

var (
	wholeRange = regexp.MustCompile(`^(` + number + `)\.\.(` + number + `)(?::(` + number + `))?$`)
	rangeStart = regexp.MustCompile(`^` + number + ` *\.\.`)
)

func appendItem(values []string, item string) ([]string, error) {
	switch {
	case len(values) >= mostRuns:
		return nil, errTooMany
	case item == "":
		return nil, errors.New(`a value is missing; the empty text is ""`)
	case item[0] == '"':
		text, err := strconv.Unquote(strings.ReplaceAll(item, "\n", `\n`))
		if err != nil || !utf8.ValidString(text) {
			return nil, fmt.Errorf(`%s has a bad escape; within quotes, a backslash is \\`, item)
		}
		return append(values, text), nil
	case wholeRange.MatchString(item):
		ends := wholeRange.FindStringSubmatch(item)
		return appendRange(values, item, ends[1], ends[2], ends[3])
	case rangeStart.MatchString(item):
		return nil, fmt.Errorf("%s is not a range such as 1..100 or 1..2:0.25; %s", item, quoteAdvice)
	}
	return append(values, item), nil
}

// appendRange appends the numbers from first up to and with last. If first has leading zeros, all have its width.
func appendRange(values []string, item, first, last, step string) ([]string, error) {
	if step == "" && strings.Contains(first+last, ".") {
		return nil, fmt.Errorf("the range %s needs a step, as in %s:0.1", item, item)
	} else if step == "" {
		step = "1"
	}
	x, _ := new(big.Rat).SetString(first) // The pattern has checked all three.
	end, _ := new(big.Rat).SetString(last)
	by, _ := new(big.Rat).SetString(step)
	if by.Sign() <= 0 || x.Cmp(end) > 0 {
		return nil, fmt.Errorf("the range %s must rise, by a step above 0", item)
	}
	steps := new(big.Rat).Sub(end, x)
	if steps.Quo(steps, by).Cmp(big.NewRat(int64(mostRuns-len(values)), 1)) >= 0 {
		return nil, errTooMany
	}
	width := 0
	if first[0] == '0' && !strings.Contains(first+step, ".") {
		width = len(first)
	}
	for ; x.Cmp(end) <= 0; x.Add(x, by) {
		text := exact.Text(x)
		values = append(values, strings.Repeat("0", max(0, width-len(text)))+text)
	}
	return values, nil
}
