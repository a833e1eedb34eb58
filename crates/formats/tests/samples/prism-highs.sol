Model status
Optimal

# Primal solution values
Feasible
Objective 9
# Columns 15
x(0,1) 0.5
x(0,2) 0.5
x(0,3) 1
x(0,4) 0
x(0,5) 0
x(1,2) 0.5
x(1,3) 0
x(1,4) 1
x(1,5) 0
x(2,3) 0
x(2,4) 0
x(2,5) 1
x(3,4) 0.5
x(3,5) 0.5
x(4,5) 0.5
# Rows 1
cut(0,1) 2

# Dual solution values
Feasible
# Columns 15
x(0,1) -3
x(0,2) -3
x(0,3) -3
x(0,4) -3
x(0,5) -3
x(1,2) -3
x(1,3) -3
x(1,4) -3
x(1,5) -3
x(2,3) -3
x(2,4) -3
x(2,5) -3
x(3,4) -3
x(3,5) -3
x(4,5) -3
