% Made-up data: item i of a stream is a number in a range. Another seed gives other instances.
int: seed = 1;

function int: scrambled(int: n) = (n * n + 12345) mod 2147483647;
function int: draw(int: stream, int: i, set of int: range) =
  min(range) + scrambled(scrambled(((seed * 101 + stream) * 1000003 + i) * 48271 mod 2147483647)) mod card(range);
function int: draw(int: stream, int: i, int: j, set of int: range) = draw(stream, 3001 * i + j, range);

% The distance between two of the points that lie at random in a square of side 100.
function int: apart(int: a, int: b) = round(sqrt(sum(axis in 98..99)(pow(draw(axis, a, 0..100) - draw(axis, b, 0..100), 2))));
