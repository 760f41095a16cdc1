package blocks

import (
	"cmp"
	"hash/maphash"
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/util/wording"
	"github.com/cspc-lang/cspc/internal/util/work"
	"github.com/cspc-lang/cspc/lang/diag"
)

// A Description is the blocks of one component in the model's own terms.
type Description struct {
	Blocks [][]ground.VarID // of the model, ascending
	Shared []ground.VarID
	// By names the index set or the loop that tells the blocks apart, and Labels has its value for each. It may be empty.
	By      string
	Labels  []string
	Largest int    // variables in a block
	Linking []Link // in order of place
}

// A Link is a statement that ties blocks together.
type Link struct {
	Statement *ground.Statement // a constraint or a preference; nil for an objective
	Label     string
	Span      diag.Span
	Line      int
	Name      string // as a sentence calls it
	Edges     int    // its constraints, preferences or terms that link
}

// Describe returns the blocks of a component of the unranked model, or nil if it has none.
func Describe(m *work.Meter, model *ground.Model, c ground.Component) *Description {
	s := Of(m, scopesOf(model.Unranked(), c))
	if s == nil {
		return nil
	}
	inModel := func(nodes []ground.VarID) (vars []ground.VarID) {
		for _, node := range nodes {
			vars = append(vars, c.Vars[node])
		}
		return vars
	}
	d := &Description{Shared: inModel(s.Shared), Largest: s.Largest()}
	for _, block := range s.Blocks {
		d.Blocks = append(d.Blocks, inModel(block))
	}
	if !d.nameByIndex(model) {
		d.nameByLoop(model, c, s)
	}
	d.findLinks(model, c, s)
	return d
}

// scopesOf returns a component as a problem of its own, in which only the scopes are renumbered and not the expressions.
func scopesOf(p *ground.Problem, c ground.Component) *ground.Problem {
	if len(c.Vars) == len(p.Vars) && len(c.Constraints) == len(p.Constraints) {
		return p
	}
	renumber := func(scope []ground.VarID) []ground.VarID {
		nodes := make([]ground.VarID, len(scope))
		for i, v := range scope {
			node, _ := slices.BinarySearch(c.Vars, v)
			nodes[i] = ground.VarID(node)
		}
		return nodes
	}
	part := &ground.Problem{Objective: &ground.Objective{}}
	for _, v := range c.Vars {
		part.Vars = append(part.Vars, p.Vars[v])
	}
	for _, i := range c.Constraints {
		part.Constraints = append(part.Constraints, ground.Constraint{Expr: p.Constraints[i].Expr, Scope: renumber(p.Constraints[i].Scope)})
	}
	for _, i := range c.Terms {
		term := p.Objective.Terms[i]
		part.Objective.Terms = append(part.Objective.Terms, ground.Term{Expr: term.Expr, Scope: renumber(term.Scope)})
	}
	return part
}

// nameByIndex looks for a named index set that is the same within each block and differs between them.
func (d *Description) nameByIndex(model *ground.Model) bool {
	for _, x := range indices(model, slices.Sorted(slices.Values(slices.Concat(d.Blocks...)))) {
		if x.axis.Name == "" {
			continue
		}
		key := newKey(len(d.Blocks))
		for b, block := range d.Blocks {
			for _, place := range x.labels(model, block) {
				if place != Shared {
					key.note(b, x.axis.Label(int(place)))
				}
			}
		}
		if key.tellsApart() {
			d.By, d.Labels = x.axis.Name, key.values
			return true
		}
	}
	return false
}

// nameByLoop does the same with the names that loops bind around the constraints within blocks.
func (d *Description) nameByLoop(model *ground.Model, c ground.Component, s *Split) {
	var names []string
	keys := map[string]*key{}
	for at, i := range c.Constraints {
		constraint := &model.Constraints[i]
		node, _ := slices.BinarySearch(c.Vars, constraint.Scope[0])
		if _, links := slices.BinarySearch(s.LinkingConstraints, int32(at)); links || len(constraint.Scope) < 2 {
			continue
		}
		instance := model.Instances[constraint.Instance]
		for k, name := range instance.Statement.LoopNames {
			if keys[name] == nil {
				keys[name], names = newKey(len(d.Blocks)), append(names, name)
			}
			if !keys[name].mixed {
				keys[name].note(int(s.BlockOf[node]), instance.Bindings[k].String())
			}
		}
	}
	if i := slices.IndexFunc(names, func(name string) bool { return keys[name].tellsApart() }); i >= 0 {
		d.By, d.Labels = names[i], keys[names[i]].values
	}
}

// A key is the value that something has in each block.
type key struct {
	values []string
	mixed  bool // it has two in some block
}

func newKey(blocks int) *key { return &key{values: make([]string, blocks)} }

func (k *key) note(block int, value string) {
	k.mixed = k.mixed || k.values[block] != "" && k.values[block] != value
	k.values[block] = value
}

func (k *key) tellsApart() bool {
	sorted := slices.Sorted(slices.Values(k.values))
	return !k.mixed && sorted[0] != "" && len(slices.Compact(sorted)) == len(k.values)
}

// findLinks credits a linking term to the preferences on the same variables, or else to its objective.
func (d *Description) findLinks(model *ground.Model, c ground.Component, s *Split) {
	places := map[diag.Span]int{}
	count := func(statement *ground.Statement, span diag.Span) {
		if _, known := places[span]; !known {
			at := model.At(span)
			link := Link{Statement: statement, Span: span, Line: at.File.Position(at.Span.Start).Line, Name: "the objective"}
			if statement != nil {
				link.Label, link.Name = statement.Label, model.StatementName(statement)
			}
			places[span], d.Linking = len(d.Linking), append(d.Linking, link)
		}
		d.Linking[places[span]].Edges++
	}
	for _, at := range s.LinkingConstraints {
		statement := model.Instances[model.Constraints[c.Constraints[at]].Instance].Statement
		count(statement, statement.Node.Span())
	}
	terms, seed := model.Unranked().Terms(), maphash.MakeSeed()
	explained := map[uint64]bool{} // by the hash of a linking term's scope
	for _, at := range s.LinkingTerms {
		explained[hashOf(seed, terms[c.Terms[at]].Scope)] = false
	}
	for i := 0; i < len(model.Preferences) && len(explained) > 0; i++ {
		p := &model.Preferences[i]
		hash := hashOf(seed, p.Scope())
		if _, links := explained[hash]; links && !p.Holds.IsConst(1) {
			explained[hash] = true
			count(p.Statement, p.Statement.Node.Span())
		}
	}
	for _, at := range s.LinkingTerms {
		if !explained[hashOf(seed, terms[c.Terms[at]].Scope)] {
			count(nil, goalOf(model, int(c.Terms[at])).Span)
		}
	}
	slices.SortFunc(d.Linking, func(a, b Link) int { return cmp.Compare(a.Span.Start, b.Span.Start) })
}

// goalOf returns the goal that a term of the unranked objective belongs to.
func goalOf(model *ground.Model, term int) ground.Goal {
	rank := 0
	for ; term >= len(model.Goals[rank].Terms); rank++ {
		term -= len(model.Goals[rank].Terms)
	}
	return model.Goals[rank]
}

// Count says how many blocks there are and what of, as in "16 blocks, one for each Nurse".
func (d *Description) Count() string {
	if d.By == "" {
		return wording.Count(len(d.Blocks), "block") + " of up to " + wording.Count(d.Largest, "variable")
	}
	return wording.Count(len(d.Blocks), "block") + ", one for each " + d.By
}

// Ties names the linking statements, or counts their constraints if the statements are many.
func (d *Description) Ties() string {
	const mostNamed = 4
	var names []string
	edges := 0
	for _, link := range d.Linking {
		edges += link.Edges
		if len(names) <= mostNamed && !slices.Contains(names, link.Name) {
			names = append(names, link.Name)
		}
	}
	if len(names) > mostNamed {
		return wording.Count(edges, "constraint")
	}
	return wording.List(names, "and")
}

// String sums the blocks up, as in "16 blocks, one for each Nurse, tied by `enough` and `no_more`".
func (d *Description) String() string { return d.Count() + ", tied by " + d.Ties() }

// BlockOf returns the index of the block that holds v, or Shared.
func (d *Description) BlockOf(v ground.VarID) int {
	return slices.IndexFunc(d.Blocks, func(block []ground.VarID) bool {
		_, found := slices.BinarySearch(block, v)
		return found
	})
}

// Name tells a block from the others, as in "Nurse 3" or "block 3".
func (d *Description) Name(block int) string {
	if d.By == "" {
		return "block " + wording.Thousands(block+1)
	}
	return d.By + " " + d.Labels[block]
}
