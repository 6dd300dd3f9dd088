# Every committed report, the quick ones first. `make reports` runs this from the checkout.
verify exhaustive --nc 6 --nv 2
verify feasible --demands 1,2,3,4 --capacities 4,7
verify feasible --demands 1,1,2 --capacities 2,2
verify feasible --no-empty-routes --nc 4 --nv 3
verify exhaustive --nc 6 --nv 3
verify exhaustive --nc 1-6 --nv 1-4
verify random --trials 10000 --seed 0
verify layers --nc 10 --nv 3
verify paper
verify exhaustive --max-size 12
