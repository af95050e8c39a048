% 12 queens: 14,200 solutions.
include "alldifferent.mzn";
int: n = 12;
array[1..n] of var 1..n: q;
constraint alldifferent(q) /\ alldifferent([q[i] + i | i in 1..n]) /\ alldifferent([q[i] - i | i in 1..n]);
solve :: int_search(q, first_fail, indomain_min) satisfy;
