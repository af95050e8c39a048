% A knapsack with two capacities, whose numbers grow with the size.
include "common.mzn";
int: n = 20;
int: most = [30, 100, 300, 1000][size];
array [1..3, 1..n] of int: number = array2d(1..3, 1..n, [1 + draw(k, most) | k in 1..3 * n]);
array [1..n] of var bool: take;
constraint forall (k in 1..2) (sum (i in 1..n) (number[k, i] * take[i]) <= sum(number[k, ..]) div 2);
solve maximize sum (i in 1..n) (number[3, i] * take[i]);
