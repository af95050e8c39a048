% Unit jobs with release dates on one machine. The proof is a pigeonhole problem.
include "common.mzn";
int: n = [8, 10, 20, 40][size];
array [1..n] of var 0..3 * n div 2 - 1: start;
constraint forall (i in 1..n) (start[i] >= draw(i, n div 2));
constraint all_different(start);
solve minimize max(start);
