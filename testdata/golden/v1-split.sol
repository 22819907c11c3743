c maximum-weight branching (a forest with in-degree at most one) among 4 arcs
s 2 4
w 11 11
x 2 b c
x 3 c a
b edmonds 1
b split 1 0 0 1
