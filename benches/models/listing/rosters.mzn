% Four nurses for six days: each day has all three shifts, and a night is followed by a night or a rest.
include "global_cardinality.mzn";
array[1..4, 1..6] of var 0..3: shift;
constraint forall(d in 1..6)(global_cardinality(col(shift, d), [1, 2, 3], [1, 1, 1]));
constraint forall(n in 1..4, d in 1..5)(shift[n, d] = 3 -> shift[n, d + 1] in {0, 3});
constraint forall(n in 1..4)(count(row(shift, n), 0) in 1..2);
solve satisfy;
