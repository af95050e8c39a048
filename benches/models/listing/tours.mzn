% Closed knight's tours on a board of 6 by 6, in both directions: 19,724 solutions.
include "circuit.mzn";
array[0..35] of var 0..35: next;
constraint forall(i in 0..35)(next[i] in {j | j in 0..35 where abs((i div 6 - j div 6) * (i mod 6 - j mod 6)) = 2});
constraint circuit(next);
solve satisfy;
