package syntax

import (
	"io"

	"github.com/alecthomas/participle/v2/lexer"

	"github.com/kuwari/kuwari/internal/mem"
	"github.com/kuwari/kuwari/internal/work"
)

const (
	nameToken   lexer.TokenType = iota + 1
	targetToken                 // a name before =
	numberToken
	textToken     // with its quotes, so that the grammar never takes it for a keyword
	endToken      // ends a statement; its value says what did
	operatorToken // a binary operator
	fixedToken    // any other keyword or mark
)

// tokenKinds names the kinds of token for the grammar.
type tokenKinds struct{}

func (tokenKinds) Symbols() map[string]lexer.TokenType {
	return map[string]lexer.TokenType{
		"Name": nameToken, "Target": targetToken, "Number": numberToken, "Text": textToken, "End": endToken, "Operator": operatorToken,
	}
}

// Lex is never called: [Parse] scans first, to keep the open brackets for its errors.
func (tokenKinds) Lex(string, io.Reader) (lexer.Lexer, error) { return nil, io.ErrUnexpectedEOF }

// A tokenStream hands scanned tokens to participle. The last one is the end of the input.
type tokenStream struct {
	job    *work.Job
	tokens []lexer.Token
}

func (ts *tokenStream) Next() (lexer.Token, error) {
	ts.job.Tick()
	t := ts.tokens[0]
	ts.tokens = ts.tokens[1:]
	return t, nil
}

// handOver returns participle's own copy of the tokens.
func handOver(job *work.Job, tokens []lexer.Token) *lexer.PeekingLexer {
	if len(tokens) > 2*batchTokens {
		job.Reserve(2 * mem.Bytes[lexer.Token](len(tokens))) // The copy grows by appending.
	}
	peeker, _ := lexer.Upgrade(&tokenStream{job, tokens}) // The stream has no errors.
	return peeker
}
