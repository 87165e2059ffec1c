"""Every weight of evidence, in bits: n bits are as unlikely by chance as n heads in a row."""

# That a first row or column of numbers holds names.
NAMES_UNDER_HEADER = 4.5  # So many raise the question if the other margin has names,
NAMES_WITHOUT_HEADER = 7.0  # so many if it has none,
NAMES_ON_BOTH_SIDES = 9.0  # and so many for both margins at once.
LEAVES_SQUARE = 1.5  # Most games are square.
ODD_CORNER = 3  # The line's own name does not belong to one series with the other names.
ODD_NOTATION = 3  # Its cells share a unit or a notation that no payoff has.
EQUAL_STEP = 2  # For each step of a scale that repeats the first.
COUNTING_START = 2  # The scale starts 0, 1 or 1, 2.
SAME_NAME = 2  # For each name after the first, if the two margins are the same.
ROUND_NUMBER = 1.5  # For each multiple of 5, unless the payoffs are mostly such multiples too.
REGULAR_NEIGHBOUR = 4  # With more, the next line is a scale too, as in a matrix from a formula.

# That a line at the edge of a table is a summary, or otherwise no payoffs.
SUMMARY = 7.5  # So many raise the question about one line,
FURTHER_SUMMARY = 2.5  # and so many more about each further one.
CERTAIN = 2 * SUMMARY  # For a sign that must raise it whatever speaks against it.
SUGGESTIVE_NAME = 5  # The name has a part of a word like `total` or `mean`.
SHORT_NAME_NEEDS = 3  # Min and Max name strategies too, so their numbers must give more.
ODD_NAME = 3  # The name is formed unlike the others.
UNMATCHED_NAME = 3.5  # Shared by the columns of a chart that are named like no row.
SHARES, ONLY_SHARES = 3, 5  # The line sums to 1; the payoffs, moreover, cannot be shares.
PERCENTAGES = 4  # The line sums to 100.
FRACTION = 2.5  # For each fraction beside payoffs that are all whole.
SUM = 0.5  # Sums range more widely than their terms, so a match is that much less likely.
MOST_FOR_SUM, MOST_FOR_EXTREME = 6, 4  # For each row; payoffs are less random than they look.
MOST_FOR_BETWEEN = 4  # For a whole line that merely lies amid the payoffs.
EXPECTATION = 2.5  # For each row that round probabilities explain.
NAMELESS = -5  # Whoever adds a summary nearly always names it.
IN_SERIES = -4  # The name continues a series of strategies.
RIVAL_STRATEGY = -3  # The name is a strategy of the other player.
LEADING = -2  # A summary seldom stands before what it sums up.
