"""Why a game is played as it is: best replies, pure equilibria and dominated strategies."""
