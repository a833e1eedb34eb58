solution status: optimal solution found
objective value:                                    9
x_1_2                           0.5 	(obj:1)
x_2_3                           0.5 	(obj:1)
x_1_3                           0.5 	(obj:1)
x_4_5                           0.5 	(obj:1)
x_5_6                           0.5 	(obj:1)
x_4_6                           0.5 	(obj:1)
x_1_4                             1 	(obj:1)
x_2_5                             1 	(obj:1)
x_3_6                             1 	(obj:1)
