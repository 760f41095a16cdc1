package ast

// Inspect calls visit on node and then, if visit returns true, on each node below it in source order.
func Inspect(node Node, visit func(Node) bool) {
	if node == nil || !visit(node) {
		return
	}
	switch n := node.(type) {
	case *Param:
		Inspect(n.Name, visit)
		inspectAll(visit, n.Indices...)
		Inspect(n.Value, visit)
	case *Index:
		if n.Name != nil {
			Inspect(n.Name, visit)
		}
		Inspect(n.Set, visit)
	case *Data:
		Inspect(n.Path, visit)
	case *Enum:
		inspectAll[Expr](visit, n.Name, n.Members)
	case *Domain:
		inspectAll[Expr](visit, n.Name, n.Value)
	case *Table:
		inspectAll[Expr](visit, n.Name, n.Value)
	case *Var:
		inspectAll(visit, n.Items...)
		Inspect(n.Domain, visit)
	case *VarItem:
		Inspect(n.Name, visit)
		inspectAll(visit, n.Indices...)
	case *Def:
		Inspect(n.Name, visit)
		inspectAll(visit, n.Params...)
		Inspect(n.Body, visit)
	case *Constraint:
		inspectLabelled(visit, n.Label, n.Expr)
	case *Prefer:
		inspectLabelled(visit, n.Label, n.Expr, n.Penalty)
	case *Assert:
		inspectLabelled(visit, n.Label, n.Expr)
	case *Output:
		Inspect(n.Name, visit)
		inspectAll(visit, n.Indices...)
		inspectAll(visit, n.Headings...)
		Inspect(n.Value, visit)
	case *Include:
		Inspect(n.Path, visit)
	case *For:
		inspectAll(visit, n.Generators...)
		inspectAll(visit, n.Body...)
	case *Generator:
		inspectAll(visit, n.Pattern, n.Source, n.Where)
	case *Objective:
		Inspect(n.Expr, visit)
	case *Expect:
		inspectAll[Expr](visit, n.Measure, n.Value, n.With)
	case *Unary:
		Inspect(n.X, visit)
	case *Chain:
		inspectAll(visit, n.Operands...)
	case *If:
		inspectAll(visit, n.Cond, n.Then, n.Else)
	case *Paren:
		Inspect(n.X, visit)
	case *Lookup:
		Inspect(n.X, visit)
		inspectAll(visit, n.Indices...)
	case *Call:
		Inspect(n.Func, visit)
		inspectAll(visit, n.Args...)
		inspectAll(visit, n.Options...)
	case *Option:
		Inspect(n.Value, visit)
	case *Tuple:
		inspectAll(visit, n.Items...)
	case *List:
		inspectAll(visit, n.Items...)
	case *Set:
		inspectAll(visit, n.Items...)
	case *Comprehension:
		Inspect(n.Element, visit)
		inspectAll(visit, n.Generators...)
	}
}

func inspectLabelled(visit func(Node) bool, label *Name, parts ...Expr) {
	if label != nil {
		Inspect(label, visit)
	}
	inspectAll(visit, parts...)
}

func inspectAll[N Node](visit func(Node) bool, nodes ...N) {
	for _, node := range nodes {
		Inspect(node, visit)
	}
}
