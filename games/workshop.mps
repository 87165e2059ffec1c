NAME workshop
OBJSENSE
 MAX
ROWS
 N profit
 L wood
 L hours
 G order
COLUMNS
 tables profit 70 wood 4
 tables hours 3
 chairs profit 25 wood 1
 chairs hours 2 order 1
RHS
 limit wood 50 hours 60
 limit order 4
BOUNDS
 UP most tables 10
ENDATA
