* The example that the survey of LP algorithms solves by enumeration. Four of
* the six intersections are feasible. The optimum is -80, at (0, 40).
NAME          SURVEY
ROWS
 N  COST
 L  R1
 L  R2
COLUMNS
    X1        COST      -1             R1        1
    X1        R2        2
    X2        COST      -2             R1        1
    X2        R2        1
RHS
    RHS       R1        40             R2        60
ENDATA
