c maximum rainbow forest (no cycle, no colour twice) among 6 edges
s 2 2
x 1 Oslo Rome red
x 4 Quito Bonn blue
b flats
v 1 Bonn Quito
v 2 red
