package engine

// A Method names a way of solving.
type Method string

// The methods. Auto leaves the choice to the planner.
const (
	Auto       Method = "auto"
	Tree       Method = "tree"
	KTree      Method = "ktree"
	Cutset     Method = "cutset"
	Stable     Method = "stable"
	PseudoTree Method = "pseudotree"
	Cluster    Method = "cluster"
	Bounded    Method = "bounded"
	Temporal   Method = "temporal"
	Search     Method = "search"
)

// Methods lists every method, in the order in which reports name them.
var Methods = []Method{Auto, Tree, KTree, Cutset, Stable, PseudoTree, Cluster, Bounded, Temporal, Search}

// A Question says which of an Engine's methods will be called, since their costs differ.
type Question uint8

// The questions.
const (
	Solving Question = iota
	Counting
	Listing
)
