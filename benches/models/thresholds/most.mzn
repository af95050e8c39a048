% The most values in random windows.
include "common.mzn";
int: n = [20, 40, 60, 80][size];
array [1..n] of var int: x = [let { var window(i, n): y } in y | i in 1..n];
var n div 2..n: used;
constraint at_least_nvalue(used, x);
solve maximize used;
