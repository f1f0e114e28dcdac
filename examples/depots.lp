\ Which depots to open, and how many lorries to send from each to two towns.
Minimize
 cost: 900 open_north + 700 open_south + 1000 open_east
     + 40 north_a + 90 north_b + 85 south_a + 45 south_b + 55 east_a + 50 east_b
Subject To
 town_a: 12 north_a + 12 south_a + 12 east_a >= 100
 town_b: 12 north_b + 12 south_b + 12 east_b >= 75
 north: north_a + north_b - 10 open_north <= 0
 south: south_a + south_b - 8 open_south <= 0
 east: east_a + east_b - 14 open_east <= 0
Binaries
 open_north open_south open_east
Generals
 north_a north_b south_a south_b east_a east_b
End
