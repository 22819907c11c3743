c maximum bipartite matching (for a matrix, its structural rank) among 7 edges
s 3 3
x 1 1 1
x 4 3 2
x 7 4 4
b vertex-cover
v 1 3
v 1 4
v 2 1
