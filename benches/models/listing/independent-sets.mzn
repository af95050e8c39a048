% Independent sets of a grid of 6 by 6: 5,598,861 solutions.
array[1..6, 1..6] of var bool: x;
constraint forall(i in 1..6, j in 1..5)(not (x[i, j] /\ x[i, j + 1]) /\ not (x[j, i] /\ x[j + 1, i]));
solve satisfy;
