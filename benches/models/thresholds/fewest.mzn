% The fewest values in random windows, where neighbours differ.
include "common.mzn";
int: n = [40, 80, 160, 320][size];
array [1..n] of var int: x = [let { var window(i, n): y } in y | i in 1..n];
var 1..n div 2: used;
constraint forall (i in 1..n div 2) (x[2 * i - 1] != x[2 * i]);
constraint at_most_nvalue(used, x);
solve minimize used;
