% A grid of 5 by 5 in three colours: 580,986 solutions.
array[1..5, 1..5] of var 1..3: x;
constraint forall(i in 1..5, j in 1..4)(x[i, j] != x[i, j + 1] /\ x[j, i] != x[j + 1, i]);
solve satisfy;
