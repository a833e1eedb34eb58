name: kite
type: tsp
author: nobody
dimension: 5
edge_weight_type: explicit
edge_weight_format: upper_row
edge_weight_section:
3 7 9 4
5 8 5
5 6
5
display_data_section:
1 0 0
2 3 0
3 6 4
4 3 8
5 0 4
Saved by hand.
