c the cheapest matroid union (a set that splits into 2 independent sets) among 10 elements, with 1 required and 0 excluded
s 8 8
w 38 38
q 1 0
x 1 1 2
x 2 1 3
x 3 1 4
x 4 1 5
x 5 2 3
x 6 2 4
x 7 2 5
x 8 3 4
k 1 1
k 2 2
k 3 1
k 4 1
k 5 2
k 6 2
k 7 2
k 8 1
b nash-williams
a 1 1
a 1 2
a 1 3
a 1 4
a 1 5
a 1 6
a 1 7
a 1 8
a 1 9
a 1 10
b tolls 0 256 0
y 1 1 -3
y 1 2 6
y 1 3 5
y 1 4 5
y 1 5 3
y 1 6 2
y 1 7 2
