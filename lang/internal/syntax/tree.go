package syntax

import "math/big"

// A File is a parsed script.
type File struct{ Body []Stmt }

// An Expr is an expression. Its place is where an error in it should point:
// the operator of an operation, the name in a call.
type Expr interface {
	At() Pos
	expr()
}

// A Stmt is a statement.
type Stmt interface {
	At() Pos
	stmt()
}

// The expressions.
type (
	// A Name stands for a variable or a function.
	Name struct {
		Pos
		Name string
	}
	// A Literal is a number, a text, true, false or none.
	Literal struct {
		Pos
		Number *big.Rat // nil unless it is a number
		Text   *string  // nil unless it is a text
		Bool   *bool    // nil unless it is true or false
	}
	// A List is [a, b], or [a for x in xs] if it has clauses.
	List struct {
		Pos
		Items   []Expr
		Clauses []Clause
	}
	// A Map is {k: v}, or {k: v for x in xs} if it has clauses.
	Map struct {
		Pos
		Keys, Values []Expr
		Clauses      []Clause
	}
	// A Unary is -X, +X or not X.
	Unary struct {
		Pos
		Op Op
		X  Expr
	}
	// A Binary is X Op Y.
	Binary struct {
		Pos
		Op   Op
		X, Y Expr
	}
	// An Index is X[Key].
	Index struct {
		Pos
		X, Key Expr
	}
	// A Slice is X[From:To]. Either bound may be nil.
	Slice struct {
		Pos
		X, From, To Expr
	}
	// A Call is Name(Args). The form x.f(a) is parsed as f(x, a).
	Call struct {
		Pos
		Name string
		Args []Arg // those without a name come first
	}
)

// A Clause of a comprehension is "for Names in X", or "if X" if it has no names.
type Clause struct {
	Names []*Name
	X     Expr
}

// An Arg is an argument of a call, whose Name may be "", or a parameter of a
// function, whose Value is its default and may be nil.
type Arg struct {
	Pos
	Name  string
	Value Expr
}

// The statements.
type (
	// An Assign is Name = Value, or param Name = Value.
	Assign struct {
		Pos
		Param bool
		Name  string
		Value Expr
	}
	// An Assert is assert Cond, Message. The message may be nil.
	Assert struct {
		Pos
		Cond, Message Expr
	}
	// An If runs the body of the first condition that holds, or else Else.
	If struct {
		Pos
		Conds  []Expr
		Bodies [][]Stmt
		Else   []Stmt
	}
	// A For is for Names in X { Body }.
	For struct {
		Pos
		Names []*Name
		X     Expr
		Body  []Stmt
	}
	// A Fn defines a function.
	Fn struct {
		Pos
		Name   string
		Params []Arg
		Body   []Stmt
	}
	// A Return leaves a function. Its Value may be nil.
	Return struct {
		Pos
		Value Expr
	}
	// A Jump is break or continue.
	Jump struct {
		Pos
		Break bool
	}
	// An ExprStmt is an expression that stands alone.
	ExprStmt struct {
		Pos
		X Expr
	}
)

func (*Name) expr()    {}
func (*Literal) expr() {}
func (*List) expr()    {}
func (*Map) expr()     {}
func (*Unary) expr()   {}
func (*Binary) expr()  {}
func (*Index) expr()   {}
func (*Slice) expr()   {}
func (*Call) expr()    {}

func (*Assign) stmt()   {}
func (*Assert) stmt()   {}
func (*If) stmt()       {}
func (*For) stmt()      {}
func (*Fn) stmt()       {}
func (*Return) stmt()   {}
func (*Jump) stmt()     {}
func (*ExprStmt) stmt() {}

// An Op is an operator.
type Op uint8

// The operators, loosest first.
const (
	Or           Op = iota // or
	And                    // and
	Not                    // not
	Equal                  // ==
	NotEqual               // !=
	Less                   // <
	LessEqual              // <=
	Greater                // >
	GreaterEqual           // >=
	In                     // in
	NotIn                  // not in
	Pipe                   // |
	Caret                  // ^
	Ampersand              // &
	Plus                   // +
	Minus                  // -
	Star                   // *
	Slash                  // /
	Percent                // %
	Power                  // **
)

var opTexts = []string{"or", "and", "not", "==", "!=", "<", "<=", ">", ">=", "in", "not in", "|", "^", "&", "+", "-", "*", "/", "%", "**"}

// String returns the operator as it is written.
func (op Op) String() string { return opTexts[op] }

// IsComparison reports whether op is one of == != < <= > >= in and not in.
func (op Op) IsComparison() bool { return Equal <= op && op <= NotIn }
