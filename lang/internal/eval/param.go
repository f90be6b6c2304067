package eval

import (
	"context"

	"github.com/kuwari/kuwari/internal/exact"
	"github.com/kuwari/kuwari/internal/prose"
	"github.com/kuwari/kuwari/internal/work"
	"github.com/kuwari/kuwari/lang/internal/syntax"
)

func checkParams(given map[string]string, declared []string) error {
	for _, name := range sortedKeys(given) {
		if err := prose.CheckParam(name, declared); err != nil {
			return err
		}
	}
	return nil
}

// param gives the value that the caller set for name, or else the default.
func param(name string, fallback exprCode) exprCode {
	return func(f *frame) (Value, error) {
		text, given := f.run.params[name]
		if !given {
			if x, ok := f.run.presets[name]; ok {
				return x, nil
			}
			return fallback(f)
		}
		x, ok := readLiteral(f.run.ctx, text)
		if !ok {
			return Text(text), work.Err(f.run.ctx)
		}
		// Only now does the default matter, and only its type: one that fails is not a text.
		usual, err := fallback(f)
		if err != nil && work.Err(f.run.ctx) != nil {
			return nil, err
		}
		if _, isText := AsText(usual); isText && err == nil {
			return Text(text), nil
		}
		return x, nil
	}
}

// readLiteral reads a number, true, false, none or a list of literals.
func readLiteral(ctx context.Context, text string) (Value, bool) {
	if number, ok := exact.Parse(text); ok {
		return Number(number), true
	}
	file, err := syntax.Parse(ctx, &syntax.Source{Text: text})
	if err != nil || len(file.Body) != 1 {
		return nil, false
	}
	stmt, ok := file.Body[0].(*syntax.ExprStmt)
	if !ok {
		return nil, false
	}
	x, ok := literal(stmt.X)
	_, isText := x.(Text)
	return x, ok && !isText
}

func literal(e syntax.Expr) (Value, bool) {
	switch e := e.(type) {
	case *syntax.Unary:
		x, _ := literal(e.X)
		if number, ok := AsNumber(x); ok && e.Op == syntax.Minus {
			return Number(number.Neg(number)), true
		}
	case *syntax.List:
		items := make([]Value, len(e.Items))
		for i, item := range e.Items {
			var ok bool
			if items[i], ok = literal(item); !ok {
				return nil, false
			}
		}
		return NewList(items), len(e.Clauses) == 0
	}
	return constant(e)
}
