package syntax

import (
	"sync"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"github.com/kuwari/kuwari/internal/work"
)

// A parser is the compiled grammar, with the job that it is now working for.
// One token decides every choice in it. Operators are parsed as a flat run,
// which lower.go sorts by precedence.
type parser struct {
	*participle.Parser[fileRule]
	job *work.Job
}

var parsers = sync.Pool{New: func() any {
	p := new(parser)
	p.Parser = participle.MustBuild[fileRule](participle.Lexer(tokenKinds{}), participle.UseLookahead(0), participle.ParseTypeWith(p.lone))
	return p
}}

// A loneRule is the token of a literal that is a whole expression, as most are in a long list.
type loneRule interface{ token() lexer.Token }

type loneLiteral lexer.Token

func (l loneLiteral) token() lexer.Token { return lexer.Token(l) }

// lone is tried first for every expression. It saves the grammar's slow descent
// to a literal, and is the one place where participle can be made to obey the limits.
func (p *parser) lone(tokens *lexer.PeekingLexer) (loneRule, error) {
	p.job.Spend(expressionTicks)
	start := tokens.MakeCheckpoint()
	if first := tokens.Next(); first.Type == numberToken || first.Type == textToken {
		if next := tokens.Peek(); next.Type == endToken || next.Value == "," || next.Value == "]" || next.Value == ")" {
			return loneLiteral(*first), nil
		}
	}
	tokens.LoadCheckpoint(start)
	return nil, participle.NextMatch
}

// expressionTicks is the cost of parsing an expression, in steps of an inner loop.
const expressionTicks = 64

type fileRule struct {
	Body []*stmtRule `parser:"( @@ End )*"`
}

type blockRule struct {
	Body []*stmtRule `parser:"'{' ( @@ End )* '}'"`
}

type stmtRule struct {
	Pos    lexer.Position
	Assign *assignRule `parser:"  @@"`
	Param  *assignRule `parser:"| 'param' @@"`
	Assert *assertRule `parser:"| @@"`
	If     *ifRule     `parser:"| @@"`
	For    *forRule    `parser:"| @@"`
	Fn     *fnRule     `parser:"| @@"`
	Return *returnRule `parser:"| @@"`
	Jump   string      `parser:"| @( 'break' | 'continue' )"`
	Expr   *exprRule   `parser:"| @@"`
}

type assignRule struct {
	Name  lexer.Token `parser:"@Target '='"`
	Value *exprRule   `parser:"@@"`
}

type assertRule struct {
	Cond    *exprRule `parser:"'assert' @@"`
	Message *exprRule `parser:"( ',' @@ )?"`
}

type ifRule struct {
	Branches []*branchRule `parser:"'if' @@ ( 'else if' @@ )*"`
	Else     *blockRule    `parser:"( 'else' @@ )?"`
}

type branchRule struct {
	Cond *exprRule  `parser:"@@"`
	Body *blockRule `parser:"@@"`
}

type forRule struct {
	Loop *loopRule  `parser:"@@"`
	Body *blockRule `parser:"@@"`
}

type loopRule struct {
	Names []*nameRule `parser:"'for' @@ ( ',' @@ )*"`
	X     *exprRule   `parser:"'in' @@"`
}

type nameRule struct {
	Name lexer.Token `parser:"@Name"`
}

type fnRule struct {
	Name   *nameRule    `parser:"'fn' @@"`
	Params []*paramRule `parser:"'(' ( @@ ( ',' @@ )* )? ')'"`
	Body   *blockRule   `parser:"@@"`
}

type paramRule struct {
	Required *nameRule   `parser:"  @@"`
	Optional *assignRule `parser:"| @@"`
}

type returnRule struct {
	Value *exprRule `parser:"'return' @@?"`
}

type exprRule struct {
	Lone  loneRule         `parser:"  @@"`
	First *operandRule     `parser:"| @@"`
	Rest  []*operationRule `parser:"  @@*"`
}

type operationRule struct {
	Op      lexer.Token  `parser:"@Operator"`
	Operand *operandRule `parser:"@@"`
}

type operandRule struct {
	Prefix   lexer.Token   `parser:"  @( '-' | '+' | 'not' )"`
	Inner    *operandRule  `parser:"  @@"`
	Primary  *primaryRule  `parser:"| @@"`
	Suffixes []*suffixRule `parser:"  @@*"`
}

type primaryRule struct {
	Pos     lexer.Position
	Literal lexer.Token `parser:"  @( Number | Text | 'true' | 'false' | 'none' )"`
	Name    string      `parser:"| @Name"`
	Args    *argsRule   `parser:"  @@?"`
	List    *listRule   `parser:"| @@"`
	Map     *mapRule    `parser:"| @@"`
	Group   *exprRule   `parser:"| '(' @@ ')'"`
}

type suffixRule struct {
	Pos    lexer.Position
	Method *nameRule `parser:"  '.' @@"`
	Args   *argsRule `parser:"  @@"`
	From   *exprRule `parser:"| '[' @@?"`
	Colon  bool      `parser:"  ( @':'"`
	To     *exprRule `parser:"  @@? )? ']'"`
}

type argsRule struct {
	Args []*argRule `parser:"'(' ( @@ ( ',' @@ )* )? ')'"`
}

type argRule struct {
	Pos   lexer.Position
	Named *assignRule `parser:"  @@"`
	Value *exprRule   `parser:"| @@"`
}

type listRule struct {
	Items   []*exprRule   `parser:"'[' ( @@ ( ',' @@ )*"`
	Clauses []*clauseRule `parser:"@@* )? ']'"`
}

type mapRule struct {
	Entries []*entryRule  `parser:"'{' ( @@ ( ',' @@ )*"`
	Clauses []*clauseRule `parser:"@@* )? '}'"`
}

type entryRule struct {
	Key   *exprRule `parser:"@@"`
	Value *exprRule `parser:"':' @@"`
}

type clauseRule struct {
	Pos  lexer.Position
	Loop *loopRule `parser:"  @@"`
	If   *exprRule `parser:"| 'if' @@"`
}
