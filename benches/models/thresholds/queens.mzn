% n queens, where no interval of values matters.
include "common.mzn";
int: n = [10, 14, 20, 30][size];
array [1..n] of var 1..n: column;
constraint forall (slope in -1..1) (all_different([column[row] + slope * row | row in 1..n]));
solve satisfy;
