package xcsp3_test

import (
	"slices"
	"strings"
	"testing"
)

// The forms draw on these variables. Only those that a form mentions are in its model.
const variables = `
	<var id="a"> -2..3 </var> <var id="b"> -2 0..2 </var> <var id="c" as="b"/>
	<var id="p"> 0 1 </var> <var id="q" as="p"/> <var id="r" as="p"/>
	<array id="x" size="[4]"> 0..3 </array>
	<array id="y" size="[3]"> 0..3 </array>
	<array id="z" size="[4]"> 0 1 </array>
	<array id="m" size="[2][3]"> 0..2 </array>
	<array id="g" size="[4][2]"> 0 1 </array>
	<array id="h" size="[4]"> <domain for="h[0] h[3]"> 1 2 </domain> <domain for="h[2]"> 0..4 </domain> </array>
	<array id="k" size="[2][2]"> <domain for="k[0][]"> 0..1 </domain> <domain for="others"> 1 3 </domain> </array>
	<var id="s" type="symbolic"> red green blue </var> <var id="t" type="symbolic"> green in pale-pink </var>`

// A form is a constraint, and its meaning written plainly in Go.
type form struct {
	xml   string
	holds func(v values) bool
}

// testForms tries every assignment, against both the translation and its printed text.
func testForms(t *testing.T, forms map[string]form) {
	for name, f := range forms {
		t.Run(name, func(t *testing.T) {
			read, printed := bothModels(t, instance(variables, f.xml, ""))
			outcomes := map[bool]bool{}
			eachAssignment(read, func(v values) {
				want := f.holds(v)
				outcomes[want] = true
				if got, gotPrinted := read.Verify(v.solution) == nil, printed.Verify(v.solution) == nil; got != want || gotPrinted != want {
					t.Fatalf("at %v: holds is %v, and %v once printed; want %v", v, got, gotPrinted, want)
				}
			})
			if len(outcomes) < 2 && !strings.HasSuffix(name, "always") && !strings.HasSuffix(name, "never") {
				t.Errorf("every assignment gave %v", outcomes)
			}
		})
	}
}

func intension(text string, holds func(a, b, c int) bool) form {
	return form{"<intension> " + text + " </intension>", func(v values) bool { return holds(v.or0("a"), v.or0("b"), v.or0("c")) }}
}

func logic(text string, holds func(p, q, r bool) bool) form {
	return form{"<intension> " + text + " </intension>", func(v values) bool { return holds(v.or0("p") == 1, v.or0("q") == 1, v.or0("r") == 1) }}
}

func TestIntension(t *testing.T) {
	testForms(t, map[string]form{
		"neg":           intension("eq(neg(neg(neg(a))),b)", func(a, b, _ int) bool { return -a == b }),
		"abs":           intension("lt(abs(a),b)", func(a, b, _ int) bool { return max(a, -a) < b }),
		"add":           intension("le(add(a,b,c,-1),+1)", func(a, b, c int) bool { return a+b+c <= 2 }),
		"sub":           intension("ge(sub(a,sub(b,c)),1)", func(a, b, c int) bool { return a-b+c >= 1 }),
		"mul":           intension("gt(mul(a,add(b,1),c),1)", func(a, b, c int) bool { return a*(b+1)*c > 1 }),
		"div":           intension("eq(div(a,b),c)", func(a, b, c int) bool { return b != 0 && a/b == c }),
		"mod":           intension("ne(mod(a,b),c)", func(a, b, c int) bool { return b != 0 && a%b != c }),
		"mul of div":    intension("eq(mul(c,div(a,2)),b)", func(a, b, c int) bool { return c*(a/2) == b }),
		"sqr":           intension("eq(sqr(sub(a,1)),add(b,2))", func(a, b, _ int) bool { return (a-1)*(a-1) == b+2 }),
		"pow":           intension("lt(pow(a,3),pow(b,0))", func(a, _, _ int) bool { return a*a*a < 1 }),
		"pow variable":  intension("eq(pow(b,abs(sub(a,1))),c)", func(a, b, c int) bool { return []int{1, b, b * b, b * b * b}[max(a-1, 1-a)] == c }),
		"min":           intension("eq(min(a,b,1),c)", func(a, b, c int) bool { return min(a, b, 1) == c }),
		"max":           intension("eq(max(a,b),c)", func(a, b, c int) bool { return max(a, b) == c }),
		"dist":          intension("eq(dist(a,add(b,c)),2)", func(a, b, c int) bool { return a-b-c == 2 || b+c-a == 2 }),
		"eq of three":   intension("eq(a,b,c)", func(a, b, c int) bool { return a == b && b == c }),
		"ne of three":   intension("ne(a,b,c)", func(a, b, c int) bool { return a != b && b != c && a != c }),
		"lt of three":   intension("lt(a,b,c)", func(a, b, c int) bool { return a < b && b < c }),
		"in":            intension("in(a,set(3,-1,0))", func(a, _, _ int) bool { return a == 3 || a == -1 || a == 0 }),
		"in variables":  intension("in(a,set(b,c,3))", func(a, b, c int) bool { return a == b || a == c || a == 3 }),
		"in never":      intension("in(a,set())", func(_, _, _ int) bool { return false }),
		"notin":         intension("notin(div(a,b),set(c,1,2))", func(a, b, c int) bool { return b != 0 && a/b != c && a/b != 1 && a/b != 2 }),
		"if":            intension("eq(add(if(lt(a,0),b,c),1),a)", func(a, b, c int) bool { return a < 0 && b+1 == a || a >= 0 && c+1 == a }),
		"truth as 0, 1": intension("eq(add(lt(a,b),eq(b,c)),gt(c,0))", func(a, b, c int) bool { return bit(a < b)+bit(b == c) == bit(c > 0) }),
		"truths equal":  intension("eq(lt(a,b),lt(b,c))", func(a, b, c int) bool { return (a < b) == (b < c) }),
		"variable":      logic("p", func(p, _, _ bool) bool { return p }),
		"not":           logic("not(and(p,q,r))", func(p, q, r bool) bool { return !p || !q || !r }),
		"or":            logic("or(p,and(q,not(r)),false)", func(p, q, r bool) bool { return p || q && !r }),
		"xor":           logic("xor(p,q,r)", func(p, q, r bool) bool { return p != q != r }),
		"or of xor":     logic("or(p,xor(q,r))", func(p, q, r bool) bool { return p || q != r }),
		"iff":           logic("iff(p,q,r)", func(p, q, r bool) bool { return p == q && q == r }),
		"imp":           logic("imp(imp(p,q),r)", func(p, q, r bool) bool { return p && !q || r }),
		"if of truths":  logic("if(p,eq(q,0),r)", func(p, q, r bool) bool { return p && !q || !p && r }),
		"function":      {`<intension><function> eq( a , <!-- one --> &#49; ) </function></intension>`, func(v values) bool { return v.of("a") == 1 }},
		"symbols":       {`<intension> or(eq(s,t),in(s,set(red,in))) </intension>`, func(v values) bool { return v.symbol("s") == v.symbol("t") || v.symbol("s") == "red" }},
	})
}

func TestExtension(t *testing.T) {
	table := func(list, kind, rows string, holds func(v values) bool) form {
		return form{"<extension><list>" + list + "</list><" + kind + ">" + rows + "</" + kind + "></extension>", holds}
	}
	testForms(t, map[string]form{
		"supports":         table("a b", "supports", "(-1,2)( 3 , 0 )\n(9,9)", func(v values) bool { return v.are("a b", -1, 2) || v.are("a b", 3, 0) }),
		"conflicts":        table("a b", "conflicts", "(-1,2)(3,0)", func(v values) bool { return !v.are("a b", -1, 2) && !v.are("a b", 3, 0) }),
		"stars":            table("y[]", "supports", "(1,*,2)(*,*,0)", func(v values) bool { return v.are("y0 y2", 1, 2) || v.are("y2", 0) }),
		"starred conflict": table("a b", "conflicts", "(*,2)", func(v values) bool { return v.of("b") != 2 }),
		"repeated":         table("a a", "supports", "(1,1)(2,3)", func(v values) bool { return v.of("a") == 1 }),
		"empty never":      table("a b", "supports", " ", func(values) bool { return false }),
		"empty always":     table("a b", "conflicts", "", func(values) bool { return true }),
		"unary":            table("a", "supports", "-2 1..2", func(v values) bool { return slices.Contains([]int{-2, 1, 2}, v.of("a")) }),
		"unary conflicts":  table("a", "conflicts", "(0)(3)", func(v values) bool { return v.of("a")%3 != 0 }),
		"unary symbols":    table("s", "conflicts", "red mauve", func(v values) bool { return v.symbol("s") != "red" }),
		"symbols": table("s p t", "supports", "(red,1,in)(mauve,0,pale-pink)(*,0,green)", func(v values) bool {
			return v.symbol("s") == "red" && v.of("p") == 1 && v.symbol("t") == "in" || v.of("p") == 0 && v.symbol("t") == "green"
		}),
		"as": {`<extension><list>a b</list><supports id="rows">(1,2)(2,0)(0,0)</supports></extension><extension><list>b c</list><supports as="rows"/></extension>`,
			func(v values) bool {
				return v.are("a b c", 1, 2, 0) || v.are("a b c", 2, 0, 0) || v.are("a b c", 0, 0, 0)
			}},
		"instantiation": {`<instantiation><list> x[] a </list><values> 2x2 * 0 -1 </values></instantiation>`, func(v values) bool { return v.are("x0 x1 x3 a", 2, 2, 0, -1) }},
	})
}

func TestComparison(t *testing.T) {
	rowsAndColumns := func(v values, test func(lists ...[]int) bool) bool {
		return test(v.list("m00 m01 m02"), v.list("m10 m11 m12")) && test(v.list("m00 m10"), v.list("m01 m11"), v.list("m02 m12"))
	}
	eachDistinct := func(except ...int) func(...[]int) bool {
		return func(lists ...[]int) bool {
			return !slices.ContainsFunc(lists, func(list []int) bool { return !distinct(list, except...) })
		}
	}
	testForms(t, map[string]form{
		"allDifferent": {`<allDifferent> x[] </allDifferent>`, func(v values) bool { return distinct(v.list(xs)) }},
		"expressions": {`<allDifferent><list> add(a,1) x[1..2] dist(b,1) </list></allDifferent>`,
			func(v values) bool {
				return distinct(append(v.list("x1 x2"), v.of("a")+1, max(v.of("b")-1, 1-v.of("b"))))
			}},
		"holes":         {`<allDifferent> h[] </allDifferent>`, func(v values) bool { return distinct(v.list("h0 h2 h3")) }},
		"mixed domains": {`<allDifferent> k[0][0] k[][1] </allDifferent><allEqual> k[1][] </allEqual>`, func(v values) bool { return distinct(v.list("k00 k01 k11")) && v.of("k10") == v.of("k11") }},
		"symbols":       {`<allDifferent> s t </allDifferent>`, func(v values) bool { return v.symbol("s") != v.symbol("t") }},
		"except":        {`<allDifferent><list> x[] </list><except> 0 2 </except></allDifferent>`, func(v values) bool { return distinct(v.list(xs), 0, 2) }},
		"except in expressions": {`<allDifferent><list> a neg(b) c </list><except> 2 </except></allDifferent>`,
			func(v values) bool { return distinct([]int{v.of("a"), -v.of("b"), v.of("c")}, 2) }},
		"lists": {`<allDifferent><list> m[][0] </list><list> m[][1] </list><list> m[][2] </list><except> (0,1)(2,2) </except></allDifferent>`,
			func(v values) bool {
				return distinct([]int{10*v.of("m00") + v.of("m10"), 10*v.of("m01") + v.of("m11"), 10*v.of("m02") + v.of("m12")}, 1, 22)
			}},
		"matrix": {`<allDifferent><matrix> m[][] </matrix></allDifferent>`, func(v values) bool { return rowsAndColumns(v, eachDistinct()) }},
		"matrix except": {`<allDifferent><matrix> (m[0][0],m[0][1],m[0][2])(m[1][0],m[1][1],m[1][2]) </matrix><except> 0 </except></allDifferent>`,
			func(v values) bool { return rowsAndColumns(v, eachDistinct(0)) }},
		"allEqual":        {`<allEqual> a b add(c,1) </allEqual>`, func(v values) bool { return v.are("a b", v.of("c")+1, v.of("c")+1) }},
		"allEqual except": {`<allEqual><list> y[] </list><except> 0 </except></allEqual>`, func(v values) bool { return len(slices.Compact(without(v.list(ys), 0))) < 2 }},
		"ordered":         {`<ordered><list> x[] </list><operator> le </operator></ordered>`, func(v values) bool { return slices.IsSorted(v.list(xs)) }},
		"ordered by case": {`<ordered case="strictlyDecreasing"> a b c </ordered>`, func(v values) bool { return v.of("a") > v.of("b") && v.of("b") > v.of("c") }},
		"lengths": {`<ordered><list> y[] </list><lengths> 1 a </lengths><operator> lt </operator></ordered>`,
			func(v values) bool { return v.of("y0")+1 < v.of("y1") && v.of("y1")+v.of("a") < v.of("y2") }},
		"lex": {`<lex><list> m[0][] </list><list> m[1][] </list><list> 1 0 2 </list><operator> gt </operator></lex>`,
			func(v values) bool {
				return slices.Compare(v.list("m00 m01 m02"), v.list("m10 m11 m12")) > 0 && slices.Compare(v.list("m10 m11 m12"), []int{1, 0, 2}) > 0
			}},
		"lex matrix": {`<lex><matrix> m[][] </matrix><operator> le </operator></lex>`,
			func(v values) bool {
				return rowsAndColumns(v, func(lists ...[]int) bool { return slices.IsSortedFunc(lists, slices.Compare) })
			}},
		"long lex": {`<lex><list> p 0x150 a 1x150 q </list><list> r 0x150 b 1x150 1 </list><operator> lt </operator></lex>`,
			func(v values) bool { return slices.Compare(v.list("p a q"), append(v.list("r b"), 1)) < 0 }},
	})
}

func TestCounting(t *testing.T) {
	total := func(condition string, holds func(sum, c int) bool) form {
		return form{"<sum><list> a b </list><condition>" + condition + "</condition></sum>", func(v values) bool { return holds(v.of("a")+v.of("b"), v.or0("c")) }}
	}
	testForms(t, map[string]form{
		"lt":       total("(lt,1)", func(sum, _ int) bool { return sum < 1 }),
		"ge":       total("( ge , c )", func(sum, c int) bool { return sum >= c }),
		"ne":       total("(ne,-1)", func(sum, _ int) bool { return sum != -1 }),
		"in range": total("(in,-1..2)", func(sum, _ int) bool { return sum >= -1 && sum <= 2 }),
		"in set":   total("(in,set(0,3))", func(sum, _ int) bool { return sum == 0 || sum == 3 }),
		"notin":    total("(notin,{0,3})", func(sum, _ int) bool { return sum != 0 && sum != 3 }),
		"coefficients": {`<sum><list> x[] </list><coeffs> -2 3x2 -1 </coeffs><condition> (eq,a) </condition></sum>`,
			func(v values) bool { return -2*v.of("x0")+3*v.of("x1")+3*v.of("x2")-v.of("x3") == v.of("a") }},
		"variable coefficients": {`<sum><list> eq(a,1) b </list><coeffs> c p </coeffs><condition> (gt,0) </condition></sum>`,
			func(v values) bool { return bit(v.of("a") == 1)*v.of("c")+v.of("b")*v.of("p") > 0 }},
		"count": {`<count><list> x[] </list><values> 1 3 1 </values><condition> (le,a) </condition></count>`,
			func(v values) bool { return 4-len(without(v.list(xs), 1, 3)) <= v.of("a") }},
		"count of variables": {`<count><list> g[][1] </list><values> b c </values><condition> (eq,2) </condition></count>`,
			func(v values) bool { return len(without(v.list("g01 g11 g21 g31"), v.of("b"), v.of("c"))) == 2 }},
		"count in a column": {`<count><list> g[][1] </list><values> 1 </values><condition> (eq,2) </condition></count><allEqual> g[][0] </allEqual>`,
			func(v values) bool {
				return len(without(v.list("g01 g11 g21 g31"), 1)) == 2 && len(slices.Compact(v.list("g00 g10 g20 g30"))) == 1
			}},
		"cardinality": {`<cardinality><list> x[] </list><values> 0 1 b </values><occurs> 1 0..1 a </occurs></cardinality>`,
			func(v values) bool {
				times := func(value int) int { return 4 - len(without(v.list(xs), value)) }
				return times(0) == 1 && times(1) <= 1 && times(v.of("b")) == v.of("a")
			}},
		"closed": {`<cardinality><list> x[] </list><values closed="true"> 1 2 </values><occurs> 1..4 1..4 </occurs></cardinality>`,
			func(v values) bool { return slices.Min(v.list(xs)) == 1 && slices.Max(v.list(xs)) == 2 }},
	})
}

func TestConnection(t *testing.T) {
	item := func(list []int, i int, test func(int) bool) bool { return i >= 0 && i < len(list) && test(list[i]) }
	is := func(value int) func(int) bool { return func(other int) bool { return other == value } }
	pointBack := func(from []int, fromStart int, to []int, toStart int) bool {
		for i, j := range from {
			if !item(to, j-toStart, is(i+fromStart)) {
				return false
			}
		}
		return true
	}
	testForms(t, map[string]form{
		"element": {`<element><list> y[] </list><index> a </index><value> b </value></element>`, func(v values) bool { return item(v.list(ys), v.of("a"), is(v.of("b"))) }},
		"startIndex": {`<element><list startIndex="-1"> y[2] 1 y[0] </list><index> a </index><condition> (ne,b) </condition></element>`,
			func(v values) bool {
				return item([]int{v.of("y2"), 1, v.of("y0")}, v.of("a")+1, func(found int) bool { return found != v.of("b") })
			}},
		"constants":   {`<element><list startIndex="1"> 2 0x2 </list><index> a </index><value> b </value></element>`, func(v values) bool { return item([]int{2, 0, 0}, v.of("a")-1, is(v.of("b"))) }},
		"symbols":     {`<element><list> red t </list><index> p </index><value> s </value></element>`, func(v values) bool { return []string{"red", v.symbol("t")}[v.of("p")] == v.symbol("s") }},
		"index never": {`<element><list> y[] </list><index> 3 </index><value> 1 </value></element>`, func(values) bool { return false }},
		"member":      {`<element><list> x[] </list><value> b </value></element>`, func(v values) bool { return slices.Contains(v.list(xs), v.of("b")) }},
		"first": {`<element><list> x[] </list><index rank="first"> a </index><value> 2 </value></element>`,
			func(v values) bool { return v.of("a") >= 0 && slices.Index(v.list(xs), 2) == v.of("a") }},
		"last": {`<element><list startIndex="1"> y[] </list><index rank="last"> a </index><value> 2 </value></element>`,
			func(v values) bool { return slices.Index(v.list("y2 y1 y0"), 2) == 3-v.of("a") }},
		"matrix": {`<element><matrix> m[][] </matrix><index> p a </index><value> 1 </value></element>`,
			func(v values) bool {
				return item(v.list([]string{"m00 m01 m02", "m10 m11 m12"}[v.of("p")]), v.of("a"), is(1))
			}},
		"matrix of constants": {`<element><matrix startRowIndex="1" startColIndex="-1"> (1,2)(0,1) </matrix><index> a b </index><value> c </value></element>`,
			func(v values) bool { return v.are("a b c", 1, 0, 2) || v.are("a b c", 2, 0, 1) }},
		"matrix of one row": {`<element><matrix> m[1][] </matrix><index> p a </index><value> 1 </value></element>`,
			func(v values) bool { return v.of("p") == 0 && item(v.list("m10 m11 m12"), v.of("a"), is(1)) }},
		"matrix of parts": {`<element><matrix> (p,q)(r,1) </matrix><index> a b </index><value> 0 </value></element>`,
			func(v values) bool {
				return v.are("a b p", 0, 0, 0) || v.are("a b q", 0, 1, 0) || v.are("a b r", 1, 0, 0)
			}},
		"minimum": {`<minimum><list> y[] neg(b) </list><condition> (eq,a) </condition></minimum>`, func(v values) bool { return min(slices.Min(v.list(ys)), -v.of("b")) == v.of("a") }},
		"maximum": {`<maximum><list> x[] </list><condition> (in,1..2) </condition></maximum>`, func(v values) bool { return (slices.Max(v.list(xs))+1)/2 == 1 }},
		"maximum's index": {`<maximum><list startIndex="1"> y[] </list><index rank="first"> a </index></maximum>`,
			func(v values) bool { return slices.Index(v.list(ys), slices.Max(v.list(ys)))+1 == v.of("a") }},
		"channel": {`<channel> x[] </channel>`, func(v values) bool { return pointBack(v.list(xs), 0, v.list(xs), 0) }},
		"two lists": {`<channel><list startIndex="1"> m[0][] </list><list> y[] </list></channel>`,
			func(v values) bool { return pointBack(v.list("m00 m01 m02"), 1, v.list(ys), 0) }},
		"shorter list": {`<channel><list> a b </list><list> y[] </list></channel>`, func(v values) bool { return pointBack(v.list("a b"), 0, v.list(ys), 0) }},
		"to a value": {`<channel><list startIndex="1"> z[] </list><value> a </value></channel>`,
			func(v values) bool {
				return len(without(v.list("z0 z1 z2 z3"), 0)) == 1 && item(v.list("z0 z1 z2 z3"), v.of("a")-1, is(1))
			}},
	})
}

func TestTemplates(t *testing.T) {
	testForms(t, map[string]form{
		"group": {`<block><block class="clues"><group><intension> lt(add(%0,%2),%1) </intension><args> a b 1 </args><args> neg(c) a -1 </args></group></block></block>`,
			func(v values) bool { return v.of("a")+1 < v.of("b") && -v.of("c")-1 < v.of("a") }},
		"the rest": {`<group><sum><list> %... </list><condition> (eq,%0) </condition></sum><args> 2 y[] </args><args> a y[0..1] </args></group>`,
			func(v values) bool { return v.of("y0")+v.of("y1") == v.of("a") && v.of("a")+v.of("y2") == 2 }},
		"the rest as operands": {`<group><intension> eq(%0,max(%...)) </intension><args> a y[] </args><args> b y[1] </args></group>`,
			func(v values) bool { return v.are("a b", slices.Max(v.list(ys)), v.of("y1")) }},
		"range of parameters": {`<group><sum><list> %... </list><condition> (in,%0..%1) </condition></sum><args> 1 2 p q r </args></group>`,
			func(v values) bool { return len(slices.Compact(v.list("p q r"))) > 1 }},
		"list of parameters": {`<group><element><list> %0 %1 </list><index> p </index><value> %2 </value></element><args> 1 2 a </args><args> 0 -2 b </args></group>`,
			func(v values) bool { return v.are("p a b", 0, 1, 0) || v.are("p a b", 1, 2, -2) }},
		"slide": {`<slide><list> x[] </list><intension> le(%0,%1) </intension></slide>`, func(v values) bool { return slices.IsSorted(v.list(xs)) }},
		"circular": {`<slide circular="true"><list collect="2"> y[] </list><extension><list> %0 %1 </list><conflicts> (0,0)(1,1)(2,2)(3,3) </conflicts></extension></slide>`,
			func(v values) bool { return distinct(v.list(ys)) }},
		"offset": {`<slide><list offset="2"> x[] a </list><intension> lt(%0,%1) </intension></slide>`, func(v values) bool { return v.of("x0") < v.of("x1") && v.of("x2") < v.of("x3") }},
		"two lists": {`<slide><list offset="2" collect="2"> z[] </list><list> b c </list><intension> eq(add(%0,%1),%2) </intension></slide>`,
			func(v values) bool { return v.are("b c", v.of("z0")+v.of("z1"), v.of("z2")+v.of("z3")) }},
	})
}

func TestObjectives(t *testing.T) {
	for xml, want := range map[string]func(v values) int{
		`<minimize> a </minimize>`:                                                      func(v values) int { return v.of("a") },
		`<maximize type="expression"> sub(mul(a,b),lt(a,b)) </maximize>`:                func(v values) int { return v.of("a")*v.of("b") - bit(v.of("a") < v.of("b")) },
		`<minimize type="sum"> a eq(b,2) </minimize>`:                                   func(v values) int { return v.of("a") + bit(v.of("b") == 2) },
		`<maximize type="sum"><list> a b </list><coeffs> -3 c </coeffs></maximize>`:     func(v values) int { return -3*v.of("a") + v.of("b")*v.of("c") },
		`<maximize type="product"> a b </maximize>`:                                     func(v values) int { return v.of("a") * v.of("b") },
		`<minimize type="nValues"> a b </minimize>`:                                     func(v values) int { return 1 + bit(v.of("a") != v.of("b")) },
		`<maximize type="minimum"> y[] </maximize>`:                                     func(v values) int { return slices.Min(v.list(ys)) },
		`<minimize type="maximum"><list> a b </list><coeffs> 2 -1 </coeffs></minimize>`: func(v values) int { return max(2*v.of("a"), -v.of("b")) },
	} {
		read, printed := bothModels(t, instance(variables, "", "<objectives>"+xml+"</objectives>"))
		if maximize := strings.HasPrefix(xml, "<maximize"); read.Objective.Maximize != maximize || printed.Objective.Maximize != maximize {
			t.Errorf("%s: wrong direction", xml)
		}
		eachAssignment(read, func(v values) {
			if got, gotPrinted := read.Objective.Eval(v.solution.Ints), printed.Objective.Eval(v.solution.Ints); int(got) != want(v) || gotPrinted != got {
				t.Fatalf("%s at %v: got %d, and %d once printed; want %d", xml, v, got, gotPrinted, want(v))
			}
		})
	}
}
