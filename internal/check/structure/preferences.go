package structure

import (
	"encoding/binary"

	"github.com/cspc-lang/cspc/internal/ground"
)

// TermOwners returns, by term of the unranked objective, the prefer statement that it comes from. That is nil
// for a term on one variable, and wherever anything else makes a term on the same variables.
func TermOwners(model *ground.Model) []*ground.Statement {
	type claim struct {
		statement *ground.Statement
		terms     int // that it accounts for, less those that there are
	}
	claims := map[string]*claim{}
	claimOn := func(scope []ground.VarID) *claim {
		var key []byte
		for _, v := range scope {
			key = binary.AppendUvarint(key, uint64(v))
		}
		if claims[string(key)] == nil {
			claims[string(key)] = &claim{}
		}
		return claims[string(key)]
	}
	terms := model.Unranked().Terms()
	owners := make([]*ground.Statement, len(terms))
	for _, p := range model.Preferences {
		if scope := p.Scope(); len(scope) > 1 && !p.Holds.IsConst(1) {
			if c := claimOn(scope); c.statement == nil || c.statement == p.Statement {
				c.statement, c.terms = p.Statement, c.terms+1
			}
		}
	}
	if len(claims) == 0 {
		return owners
	}
	for _, term := range terms {
		claimOn(term.Scope).terms--
	}
	for i, term := range terms {
		if c := claimOn(term.Scope); c.terms >= 0 {
			owners[i] = c.statement
		}
	}
	return owners
}
