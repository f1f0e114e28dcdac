* Example 1 of Chuang and Luh, "GPM analysis in combining interior points and
* the simplex method". The optimum is 1.25, and holds on more than a vertex.
NAME          CHUANG-LUH-1
ROWS
 N  COST
 G  R1
 G  R2
 G  R3
COLUMNS
    X1        COST      1              R1        1
    X1        R3        1
    X2        COST      0.25           R2        1
    X3        COST      1              R1        1
    X4        COST      0.25           R2        1
    X5        COST      1              R3        1
RHS
    RHS       R1        1              R2        1
    RHS       R3        1
ENDATA
