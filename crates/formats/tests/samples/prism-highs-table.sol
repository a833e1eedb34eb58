Columns
    Index Status        Lower        Upper       Primal         Dual  Name
        0     BS            0          inf          0.5            0  x_0_1
        1     BS            0          inf          0.5            0  x_0_2
        2     BS            0          inf            1            0  x_0_3
        3     BS            0          inf            0            0  x_0_4
        4     BS            0          inf            0            0  x_0_5
        5     BS            0          inf          0.5            0  x_1_2
        6     BS            0          inf            0            0  x_1_3
        7     BS            0          inf            1            0  x_1_4
        8     BS            0          inf            0            0  x_1_5
        9     BS            0          inf            0            0  x_2_3
       10     BS            0          inf            0            0  x_2_4
       11     BS            0          inf            1            0  x_2_5
       12     BS            0          inf          0.5            0  x_3_4
       13     BS            0          inf          0.5            0  x_3_5
       14     BS            0          inf          0.5            0  x_4_5
Rows
    Index Status        Lower        Upper       Primal         Dual  Name
        0     FX            2            2            2            1  cut_0_1

Model status: Optimal
