package load_test

import (
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"

	"github.com/cspc-lang/cspc/internal/check/load/loadtest"
	"github.com/cspc-lang/cspc/internal/ground/groundtest"
	"github.com/cspc-lang/cspc/lang/diag"
)

// Mutated bytes seldom parse. A jumble always does, and puts a value of any type in any place.

const jumbleHead = `data "d.json"
enum A = {red, green} enum B = {green, red, up} enum D
param given param words param rows = [[1, 2], [3]] param grid = [[1, 2], [3, 4]] param none = []
param cost[A] = [1, 2.5] param sets = [{1}, {}] table t = {(1, 2), (2, _)} table pairs = {(red, 1), (green, 2)}
var x in 0..2 var p in bool var c in A var d in D var m[1..2, A] in 1..2 var e[1..0] in B var r in real var w in int
def same(a) = a def pick(a, b) = a[b]
`

var (
	jumbleAtoms = strings.Fields(`0 1 1 2 2.5 9223372036854775807 true inf _ red green up "ana" x x x p c d m e r w A B D given words rows grid
		none cost sets t pairs bool real {} [] 1..2 [x,1] [red,green] grid[x] rows[x] sets[x] 1/x`)
	jumbleForms = strings.Split(`@ + @;@ - @;@ * @;@ / @;@ % @;-@;not @;@ and @;@ or @;@ xor @;@ implies @;@ == @;@ < @;@ < @ <= @;@ in @;@ in @;@ not in @;`+
		`(@, @) in @;@..@;@[@];@[@];@[@, @];[@];[@, @];{@};{@, @};(@, @);if @ then @ else @;if p then @ else @;if true then @ else @;`+
		`sum(@);max(@);min(@, @);all(@);count(@);alldifferent(@);alldifferent(@, @);len(@);ord(@);abs(@);distance(@, @);same(@);pick(@, @);`+
		`[i for i in @];{(i, @) for i in @};sum(i for (i, j) in @);any(i == @ for i in @ where @)`, ";")
	jumbleStatements = strings.Split(`constraint @;constraint @;constraint @ == @;constraint @ in @;minimize @;param q = @;param q[@] = @;`+
		`param q[i in @, A] = @;param other = @;param other[@] = @;domain Q = @;table q = @;var q in @;var q[i in @] in @;expect variables > @;`+
		`for i in @ { constraint i == @ };for (i, j) in @ where @ { constraint (i, j) in @ };for i in @ { constraint i in i or true }`, ";")
	jumbleData = []string{
		`{"D": ["ana", "red"], "given": [[1, 2], [2, 1]], "words": ["ana", "red"], "other": [1, 2]}`,
		`{"D": [], "given": 1, "words": [["red", "_"], []], "other": [["red", 1], ["green", 2.5]]}`,
		`{"other": "red"}`,
	}
)

func jumble(random *rand.Rand, form string, depth int) string {
	parts := strings.Split(form, "@")
	for i := range parts[1:] {
		operand := jumbleAtoms[random.IntN(len(jumbleAtoms))]
		if depth > 0 && random.IntN(2) == 0 {
			operand = jumble(random, jumbleForms[random.IntN(len(jumbleForms))], depth-1)
		}
		parts[i] += "(" + operand + ")"
	}
	return strings.Join(parts, "")
}

func TestJumbledModels(t *testing.T) {
	for seed := range *seeds {
		random := rand.New(rand.NewPCG(seed, 0))
		statement := jumble(random, jumbleStatements[random.IntN(len(jumbleStatements))], 2)
		func() {
			defer func() {
				if cause := recover(); cause != nil {
					t.Fatalf("seed %d: %s: %v", seed, statement, cause)
				}
			}()
			checkResult(t, jumbleHead+statement, jumbleData[seed%uint64(len(jumbleData))])
		}()
	}
}

var defaultPattern = regexp.MustCompile(`(?m)^(param (\w+)(?:\[Colour\])?) = (.*)$`)

func TestParamsMayComeFromData(t *testing.T) {
	for seed := range *seeds / 3 {
		sample := loadtest.Random(seed)
		var entries []string
		for _, match := range defaultPattern.FindAllStringSubmatch(sample.Source, -1) {
			entries = append(entries, `"`+match[2]+`": `+match[3])
		}
		bare := defaultPattern.ReplaceAllString(sample.Source, "$1")
		if result := loadtest.Result(t, bare); diag.HasErrors(result.Diagnostics) {
			t.Fatalf("seed %d: without data, got %v in\n%s", seed, result.Diagnostics, bare)
		}
		for _, source := range []string{bare, sample.Source} {
			result := archive{"m.csp": `data "d.json" ` + source, "d.json": "{" + strings.Join(entries, ", ") + "}"}.load(t, "m.csp")
			if result.Model == nil || !sameSolutions(groundtest.Solutions(&result.Model.Problem), sample.Solutions()) {
				t.Fatalf("seed %d: with %v, got %v or other solutions, in\n%s", seed, entries, result.Diagnostics, source)
			}
		}
	}
}
