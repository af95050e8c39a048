% Schedules of seven tasks on one resource, with two precedences.
include "cumulative.mzn";
array[1..7] of int: time = [2, 3, 1, 4, 2, 3, 2];
array[1..7] of var 0..10: start;
constraint forall(i in 1..7)(start[i] + time[i] <= 11) /\ start[1] + 2 <= start[4] /\ start[3] + 1 <= start[6];
constraint cumulative(start, time, [2, 1, 3, 2, 1, 2, 2], 4);
solve satisfy;
