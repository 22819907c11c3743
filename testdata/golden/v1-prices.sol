c the heaviest maximum matching (edges that share no vertex) among 4 edges
s 2 2
w 3.5 3.5
x 3 c a
x 4 e f
b tutte-berge
b prices 1 512 1
z 1 1134 0
p 1 a 0 1
p 1 b 0 1
p 1 c 0 1
p 1 e 492
p 1 f 492
