% Latin squares of order 5: 161,280 solutions.
include "alldifferent.mzn";
array[1..5, 1..5] of var 1..5: x;
constraint forall(i in 1..5)(alldifferent(row(x, i)) /\ alldifferent(col(x, i)));
solve satisfy;
