"""What to call things for a person, in text and in pictures alike."""


def player_name(given: str, player: int) -> str:
    return given if given and not given.isdigit() else f"Player {given or player + 1}"


def strategy_name(given: str, player: int, index: int) -> str:
    return given or f"{('row', 'column')[player]} {index + 1}"


def counted(number: int, noun: str, plural: str = "") -> str:
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"
