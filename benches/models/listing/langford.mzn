% Langford's pairs for 11, with mirror images: 35,584 solutions.
include "alldifferent.mzn";
int: n = 11;
array[1..n] of var 1..2 * n: first;
constraint forall(i in 1..n)(first[i] + i + 1 <= 2 * n) /\ alldifferent(first ++ [first[i] + i + 1 | i in 1..n]);
solve satisfy;
