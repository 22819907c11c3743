c the cheapest bipartite matching under the cost limit, among 7 edges
s 3 3
w 15 15
x 1 Ann early
x 4 Bob night
x 6 Cy late
b vertex-cover
v 1 Ann
v 1 Bob
v 1 Cy
b prices 1 -5 0
p 1 Ann 6
p 1 Bob 36
p 1 Cy 46
p 2 early -51
p 2 late -71
p 2 night -131
