% A vertex cover of a random graph within a budget, which is one long count.
include "common.mzn";
int: n = [600, 1500, 3000, 6000][size];
array [0..n - 1] of var bool: chosen;
constraint forall (edge in 1..2 * n) (chosen[draw(2 * edge, n)] \/ chosen[draw(2 * edge + 1, n)]);
constraint sum(chosen) <= 60 * n div 100;
solve satisfy;
