* A bakery plans a day: trays of bread, buns and cake, for the most profit.
NAME          BAKERY
OBJSENSE
    MAX
ROWS
 N  PROFIT
 L  FLOUR
 L  OVEN
 L  LABOUR
COLUMNS
    BREAD     PROFIT              30   FLOUR                6
    BREAD     OVEN                 2   LABOUR               1
    BUNS      PROFIT              24   FLOUR                3
    BUNS      OVEN                 1   LABOUR               2
    CAKE      PROFIT              62   FLOUR                2
    CAKE      OVEN                 3   LABOUR               4
RHS
    LIMITS    FLOUR               90   OVEN                40
    LIMITS    LABOUR              43
BOUNDS
 UP BOUNDS    CAKE                 5
ENDATA
