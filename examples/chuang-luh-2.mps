* Example 2 of Chuang and Luh, "GPM analysis in combining interior points and
* the simplex method". The optimum is -4, at (0, 0, 4).
NAME          CHUANG-LUH-2
ROWS
 N  COST
 G  R1
COLUMNS
    X1        R1        -2
    X2        COST      1              R1        -2
    X3        COST      -1             R1        -1
RHS
    RHS       R1        -4
ENDATA
