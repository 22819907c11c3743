c the cheapest bipartite matching under the cost limit, among 7 edges
s 2 3
w 5 5
x 3 Bob early
x 6 Cy late
b vertex-cover
v 1 Ann
v 1 Bob
v 1 Cy
b prices 1 55 0
p 1 Cy 30
p 2 early 25
p 2 late 5
