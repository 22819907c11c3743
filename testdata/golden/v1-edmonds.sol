c maximum rainbow forest (no cycle, no colour twice) among 6 edges
s 2 2
x 2 Rome Lima red
x 5 Quito Bonn green
b edmonds 2
a 1 4
a 1 5
a 1 6
