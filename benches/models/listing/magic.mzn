% Magic squares of order 4: 7,040 solutions.
include "alldifferent.mzn";
array[1..4, 1..4] of var 1..16: x;
constraint alldifferent(x) /\ forall(i in 1..4)(sum(row(x, i)) = 34 /\ sum(col(x, i)) = 34);
constraint sum(i in 1..4)(x[i, i]) = 34 /\ sum(i in 1..4)(x[i, 5 - i]) = 34;
solve satisfy;
