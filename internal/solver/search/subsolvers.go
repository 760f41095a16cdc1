package search

import (
	"github.com/cspc-lang/cspc/internal/solver/search/column"
	"github.com/cspc-lang/cspc/internal/solver/search/coreguided"
	"github.com/cspc-lang/cspc/internal/solver/search/fleet"
	"github.com/cspc-lang/cspc/internal/solver/search/local"
	"github.com/cspc-lang/cspc/internal/solver/search/neighbourhood"
	"github.com/cspc-lang/cspc/internal/solver/search/schedule"
	"github.com/cspc-lang/cspc/internal/solver/search/strategy"
	"github.com/cspc-lang/cspc/internal/solver/search/subsolver"
	"github.com/cspc-lang/cspc/internal/solver/search/tour"
	"github.com/cspc-lang/cspc/internal/solver/search/weighted"
)

// subsolvers is the portfolio. The first runs alone until the others are due, so easy problems pay for no other.
var subsolvers = []subsolver.Subsolver{
	{Name: "activity", Run: runActivity},
	{Name: "advised", Run: runAdvised, Share: 1},
	{Name: "tour", Run: tour.Run, Share: 1},
	{Name: "blocks", Run: column.Run, Share: 1},
	{Name: "local", Run: local.Run, Delay: 1, Share: 0.3, Heuristic: true},
	{Name: "fleet", Run: fleet.Run, Delay: 1, Share: 4},
	{Name: "regions", Run: weighted.Improve, Share: 6, Heuristic: true},
	{Name: "soft-arc", Run: weighted.Prove, Delay: 1, Share: 1},
	{Name: "linear", Run: runLinear, Delay: 1, Share: 1},
	{Name: "degree", Run: learner(strategy.Degree, strategy.Steady), Delay: 1, Share: 1},
	{Name: "blocks-second", Run: column.RunSecond, Delay: 1, Share: 1},
	{Name: "tabu", Run: schedule.Tabu, Share: 4, Heuristic: true},
	{Name: "genetic", Run: schedule.Genetic, Share: 4, Heuristic: true},
	{Name: "workload", Run: schedule.Workload(integerProgramming...), Delay: 2, Share: 2, Heuristic: true},
	{Name: "neighbourhood", Run: neighbourhood.Run, Delay: 2, Share: 1, Heuristic: true, Improves: true},
	{Name: "linear-neighbourhood", Run: neighbourhood.RunRelaxed, Delay: 4, Share: 1, Heuristic: true, Improves: true},
	{Name: "probing", Run: runProbing, Delay: 10, Share: 0.3, Heuristic: true, Improves: true},
	{Name: "cores", Run: coreguided.Run, Delay: 6, Share: 0.7},
	{Name: "depth-first", Run: runDepthFirst, Delay: 8, Share: 1},
	{Name: "partition", Run: column.RunPartitioned, Delay: 8, Share: 0.5},
}

// integerProgramming is the portfolio for the linear programs in integers that other subsolvers derive.
var integerProgramming = []subsolver.Subsolver{
	{Name: "activity", Run: learner(strategy.Activity), Share: 0.3},
	{Name: "linear", Run: runLinear, Share: 1},
	{Name: "neighbourhood", Run: neighbourhood.Run, Share: 1, Heuristic: true, Improves: true},
}
