% Unit jobs with release dates on three machines.
include "common.mzn";
int: n = [9, 12, 24, 48][size];
set of int: TIME = 0..n div 2 - 1;
array [1..n] of var TIME: start;
array [1..n div 2] of var 0..3: load;
constraint forall (i in 1..n) (start[i] >= draw(i, n div 6));
constraint global_cardinality(start, [t | t in TIME], load);
solve minimize max(start);
