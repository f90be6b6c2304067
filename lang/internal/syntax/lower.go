package syntax

import (
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/alecthomas/participle/v2/lexer"

	"github.com/kuwari/kuwari/internal/exact"
	"github.com/kuwari/kuwari/internal/work"
)

// A lowering turns the grammar's rules into the tree, and aborts at what the
// grammar lets through but the language does not.
type lowering struct {
	job          *work.Job
	source       *Source
	inFn, inLoop bool
}

func (l *lowering) pos(p lexer.Position) Pos { return Pos{l.source, p.Offset} }

func (l *lowering) fail(p lexer.Position, format string, args ...any) {
	work.Abort(errorAt(l.pos(p), format, args...))
}

func (l *lowering) limitChain(p lexer.Position, n int) {
	if n > maxChain {
		work.Abort(&Error{l.pos(p), work.Limitf("this expression chains more than %d operations", maxChain)})
	}
}

func (l *lowering) block(rules []*stmtRule) []Stmt {
	body := make([]Stmt, len(rules))
	for i, r := range rules {
		body[i] = l.stmt(r)
	}
	return body
}

func (l *lowering) stmt(r *stmtRule) Stmt {
	pos := l.pos(r.Pos)
	switch {
	case r.Assign != nil:
		return &Assign{pos, false, r.Assign.Name.Value, l.expr(r.Assign.Value)}
	case r.Param != nil:
		if l.inFn {
			l.fail(r.Pos, "a param belongs to the script, so it cannot be inside a function")
		}
		return &Assign{pos, true, r.Param.Name.Value, l.expr(r.Param.Value)}
	case r.Assert != nil:
		return &Assert{pos, l.expr(r.Assert.Cond), l.expr(r.Assert.Message)}
	case r.If != nil:
		s := &If{Pos: pos}
		for _, branch := range r.If.Branches {
			s.Conds = append(s.Conds, l.expr(branch.Cond))
			s.Bodies = append(s.Bodies, l.block(branch.Body.Body))
		}
		if r.If.Else != nil {
			s.Else = l.block(r.If.Else.Body)
		}
		return s
	case r.For != nil:
		inner := lowering{l.job, l.source, l.inFn, true}
		return &For{pos, l.names(r.For.Loop.Names), l.expr(r.For.Loop.X), inner.block(r.For.Body.Body)}
	case r.Fn != nil:
		inner := lowering{l.job, l.source, true, false}
		return &Fn{pos, r.Fn.Name.Name.Value, l.params(r.Fn.Params), inner.block(r.Fn.Body.Body)}
	case r.Return != nil:
		if !l.inFn {
			l.fail(r.Pos, "return is outside a function")
		}
		return &Return{pos, l.expr(r.Return.Value)}
	case r.Jump != "":
		if !l.inLoop {
			l.fail(r.Pos, "%s is outside a loop", r.Jump)
		}
		return &Jump{pos, r.Jump == "break"}
	}
	return &ExprStmt{pos, l.expr(r.Expr)}
}

func (l *lowering) names(rules []*nameRule) []*Name {
	names := make([]*Name, len(rules))
	for i, r := range rules {
		names[i] = &Name{l.pos(r.Name.Pos), r.Name.Value}
	}
	return names
}

func (l *lowering) params(rules []*paramRule) []Arg {
	params := make([]Arg, len(rules))
	seen := map[string]bool{}
	for i, r := range rules {
		var name lexer.Token
		if r.Required != nil {
			name = r.Required.Name
		} else {
			name, params[i].Value = r.Optional.Name, l.expr(r.Optional.Value)
		}
		if seen[name.Value] {
			l.fail(name.Pos, "there are two parameters named %s", name.Value)
		}
		seen[name.Value] = true
		params[i].Pos, params[i].Name = l.pos(name.Pos), name.Value
	}
	return params
}

// The precedences that prefix operators bind with, on the scale of [precedence].
const (
	notPrecedence  = 3
	signPrecedence = 10
)

var precedence = [...]int{
	Or: 1, And: 2,
	Equal: 4, NotEqual: 4, Less: 4, LessEqual: 4, Greater: 4, GreaterEqual: 4, In: 4, NotIn: 4,
	Pipe: 5, Caret: 6, Ampersand: 7, Plus: 8, Minus: 8, Star: 9, Slash: 9, Percent: 9, Power: 11,
}

func operator(t lexer.Token) Op { return Op(slices.Index(opTexts, t.Value)) }

// expr returns nil for an expression that was left out.
func (l *lowering) expr(r *exprRule) Expr {
	if r == nil {
		return nil
	}
	l.job.Spend(expressionTicks)
	if r.Lone != nil {
		return l.literal(r.Lone.token())
	}
	rest, n := r.Rest, prefixes(r.First)
	for _, operation := range rest {
		n += 1 + prefixes(operation.Operand)
		l.limitChain(operation.Op.Pos, n)
	}
	return l.climb(r.First, &rest, 0)
}

func prefixes(r *operandRule) (n int) {
	for ; r.Inner != nil; r = r.Inner {
		n++
	}
	return n
}

// climb takes from rest the operations that bind tighter than floor.
func (l *lowering) climb(first *operandRule, rest *[]*operationRule, floor int) Expr {
	var x Expr
	if first.Inner == nil {
		x = l.operand(first)
	} else {
		op, binds := operator(first.Prefix), signPrecedence
		if op == Not {
			binds = notPrecedence
		}
		x = &Unary{l.pos(first.Prefix.Pos), op, l.climb(first.Inner, rest, max(binds, min(floor, signPrecedence)))}
	}
	for compared := false; len(*rest) > 0; {
		next := (*rest)[0]
		op := operator(next.Op)
		binds := precedence[op]
		if binds <= floor {
			break
		}
		if compared && op.IsComparison() {
			l.fail(next.Op.Pos, "comparisons do not chain; write a < b and b < c")
		}
		compared = op.IsComparison()
		if op == Power {
			binds-- // It groups to the right.
		}
		*rest = (*rest)[1:]
		x = &Binary{l.pos(next.Op.Pos), op, x, l.climb(next.Operand, rest, binds)}
	}
	return x
}

func (l *lowering) operand(r *operandRule) Expr {
	x := l.primary(r.Primary)
	for i, suffix := range r.Suffixes {
		l.limitChain(suffix.Pos, i+1)
		switch pos := l.pos(suffix.Pos); {
		case suffix.Method != nil:
			name := suffix.Method.Name
			x = &Call{l.pos(name.Pos), name.Value, l.args([]Arg{{x.At(), "", x}}, suffix.Args)}
		case suffix.Colon:
			x = &Slice{pos, x, l.expr(suffix.From), l.expr(suffix.To)}
		case suffix.From == nil:
			l.fail(suffix.Pos, "expected an index between the brackets")
		default:
			x = &Index{pos, x, l.expr(suffix.From)}
		}
	}
	return x
}

func (l *lowering) args(args []Arg, r *argsRule) []Arg {
	named := false
	for _, arg := range r.Args {
		switch {
		case arg.Named != nil:
			named = true
			args = append(args, Arg{l.pos(arg.Pos), arg.Named.Name.Value, l.expr(arg.Named.Value)})
		case named:
			l.fail(arg.Pos, "this argument needs a name, since it follows one that has a name")
		default:
			args = append(args, Arg{l.pos(arg.Pos), "", l.expr(arg.Value)})
		}
	}
	return args
}

func (l *lowering) primary(r *primaryRule) Expr {
	switch pos := l.pos(r.Pos); {
	case r.Args != nil:
		return &Call{pos, r.Name, l.args(nil, r.Args)}
	case r.Name != "":
		return &Name{pos, r.Name}
	case r.Group != nil:
		return l.expr(r.Group)
	case r.List != nil:
		list := &List{Pos: pos, Clauses: l.clauses(r.List.Clauses, len(r.List.Items))}
		for _, item := range r.List.Items {
			list.Items = append(list.Items, l.expr(item))
		}
		return list
	case r.Map != nil:
		m := &Map{Pos: pos, Clauses: l.clauses(r.Map.Clauses, len(r.Map.Entries))}
		for _, entry := range r.Map.Entries {
			m.Keys, m.Values = append(m.Keys, l.expr(entry.Key)), append(m.Values, l.expr(entry.Value))
		}
		return m
	}
	return l.literal(r.Literal)
}

func (l *lowering) clauses(rules []*clauseRule, items int) []Clause {
	var clauses []Clause
	for i, r := range rules {
		l.limitChain(r.Pos, i+1)
		switch {
		case i == 0 && (items > 1 || r.Loop == nil):
			l.fail(r.Pos, "a comprehension is one item and then a for, as in [x for x in xs if x > 0]")
		case r.Loop != nil:
			clauses = append(clauses, Clause{l.names(r.Loop.Names), l.expr(r.Loop.X)})
		default:
			clauses = append(clauses, Clause{nil, l.expr(r.If)})
		}
	}
	return clauses
}

func (l *lowering) literal(t lexer.Token) *Literal {
	// Reading digits takes quadratic time.
	const maxDigits = 100_000
	literal := &Literal{Pos: l.pos(t.Pos)}
	switch {
	case t.Type == textToken:
		literal.Text = new(l.unquote(t))
	case t.Type == numberToken:
		digits := strings.ReplaceAll(t.Value, "_", "")
		mantissa, exponent, _ := strings.Cut(strings.ToLower(digits), "e")
		var ok bool
		if len(digits) <= maxDigits {
			literal.Number, ok = exact.Parse(digits)
		}
		if !ok && exact.Valid(mantissa) && (len(digits) > maxDigits || exponent != "" && strings.Trim(exponent, "+-0123456789") == "") {
			work.Abort(&Error{literal.Pos, work.Limitf("a written number has at most %d digits and an exponent of at most 1000", maxDigits)})
		}
		if !ok {
			l.fail(t.Pos, "%.40s is not a number", t.Value)
		}
	case t.Value != "none":
		literal.Bool = new(t.Value == "true")
	}
	return literal
}

func (l *lowering) unquote(t lexer.Token) string {
	if !utf8.ValidString(t.Value) {
		l.fail(t.Pos, "this text is not valid UTF-8")
	}
	var text strings.Builder
	for rest := t.Value[1 : len(t.Value)-1]; rest != ""; {
		r, _, tail, err := strconv.UnquoteChar(rest, '"')
		if err != nil {
			at := lexer.Position{Offset: t.Pos.Offset + len(t.Value) - 1 - len(rest)}
			l.fail(at, `unknown escape; write \\ for a backslash, or one of \" \n \t \uXXXX`)
		}
		text.WriteRune(r)
		rest = tail
	}
	return text.String()
}
