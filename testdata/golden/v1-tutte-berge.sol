c maximum matching (edges that share no vertex) among 7 edges
s 2 2
x 1 hub a
x 4 e f
b tutte-berge
v 1 hub
