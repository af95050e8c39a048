% What the families behind the thresholds of `auto` share. Each has four sizes, which 1.dzn to 4.dzn pick.
include "globals.mzn";
include "hallset.mzn";
include "../draw.mzn";
1..4: size;

% The i-th of some random windows within 0..horizon - 1.
function set of int: window(int: i, int: horizon) =
    let { int: start = draw(i, horizon) } in start..min(horizon - 1, start + 1 + draw(i + 500, horizon div 4 + 1));
