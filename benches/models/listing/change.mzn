% The ways to pay 400 in coins of eight kinds: 1,960,497 solutions.
array[1..8] of int: coin = [1, 2, 5, 10, 20, 50, 100, 200];
array[1..8] of var 0..400: taken;
constraint sum(i in 1..8)(coin[i] * taken[i]) = 400;
solve satisfy;
