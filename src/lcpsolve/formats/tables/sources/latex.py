"""Tables in LaTeX: tabular and its kin, array, the matrix environments, and sgame."""

import re

from lcpsolve.formats.tables.cells import is_text, why_not_a_number
from lcpsolve.formats.tables.sources.code import MatrixLiteral, code_table
from lcpsolve.formats.tables.sources.rows import Row, Table, trimmed
from lcpsolve.formats.text.limits import MAX_NESTING, check_shape
from lcpsolve.model.errors import InputError

_GROUP = r"\{(?>[^{}]|\{(?>[^{}]|\{[^{}]*+\})*+\})*+\}"
_OPTION = r"\[[^\[\]]*+\]"
_EDGE = re.compile(
    r"\\(begin|end)\s*\{(\w*(?i:tabular|array|matrix|tblr)[xy*]?|longtable|tabu|game\*?)\}"
)
_BORDERED = re.compile(rf"\\k?bordermatrix\s*({_GROUP})")
_ARGUMENTS = re.compile(rf"(?:[ \t]*(?:{_GROUP}|{_OPTION}))*")
_ROW_END = re.compile(rf"\\\\\*?(?:\[[-\d. ]+[a-z]+\])?|\\cr\b|\\tabularnewline|\\caption{_GROUP}")
_RULE = re.compile(
    rf"\\(?:hline|hdashline|(?:top|mid|bottom)rule|addlinespace|end(?:first)?head|centering)\b"
    rf"|\\(?:cline|cmidrule|hhline|noalign|label|(?:cell|row|text)?color|[hv]?phantom|[hv]space)"
    rf"(?:\(\w*\)|{_OPTION})*{_GROUP}"
)
_COLUMNS = re.compile(rf"\\multicolumn\s*\{{(\d{{1,2}})\}}\s*{_GROUP}")
_PLACEMENT = re.compile(
    rf"\\(?:multirow(?:{_OPTION})?\s*{_GROUP}\s*(?:\*|{_GROUP})"
    rf"|(?:rotatebox|parbox|raisebox)(?:{_OPTION})?{_GROUP})"
)
_CORNER = re.compile(rf"\\(?:diagbox|backslashbox)(?:{_OPTION})?\s*({_GROUP})\s*({_GROUP})")
_FRACTION = re.compile(r"(?<![\d.])\\(?:[dtcs]|nice)?frac\s*(\{[^{}]*\}|\d)\s*(\{[^{}]*\}|\d)")
_STYLE = re.compile(
    r"\\(?:text(?:bf|it|tt|sf|sc|rm|normal)?|math(?:bf|it|rm|sf|tt)|boldsymbol|bm|emph|bf|it|rm|"
    r"(?:under|over)line|uline|boxed|[fm]box|circled|makecell|left|right|[bB]igg?[lr]?|"
    r"displaystyle|q?quad|small|num)(?![a-zA-Z])|\\[!\[\]()]|(?<!\\)\$|\^\{?(?:\*+|\\ast|\\star)\}?"
)
_SIGNS = {r"\%": "%", r"\$": "$", r"\&": "&", r"\_": "_", r"\#": "#", r"\pounds": "£"}
_SIGNS |= {r"\euro": "€", r"\backslash": "\\", r"\textbackslash": "\\", "--": "-"}
# What stands round a matrix and changes nothing in it.
_SETTING = re.compile(
    rf"\\(?:left|right|[bB]igg?[lr]?)\s*(?:\\?[()\[\]{{}}|.])|\\(?:begin|end)\s*{_GROUP}(?:{_OPTION})?"
    rf"|\\(?:renewcommand|setlength|usepackage|documentclass|def).*|\\caption|\\\\|&"
)


def latex_table(content: str) -> Table:
    content = re.sub(r"(?<![\\\d])%.*", "", content)
    content = _BORDERED.sub(
        lambda found: rf"\begin{{matrix}}{found[1][1:-1]}\end{{matrix}}", content
    )
    if "\\begin" not in content:
        content = rf"\begin{{tabular}}{{}} {content}\end{{tabular}}"
    literals: list[MatrixLiteral] = []
    position, line = 0, 1
    opened: list[re.Match[str]] = []
    for edge in _EDGE.finditer(content):
        if edge[1] == "begin":
            opened.append(edge)
            if len(opened) > MAX_NESTING:
                raise InputError(f"the tables are nested past the limit of {MAX_NESTING} levels")
        # Only the innermost environments hold numbers; those round them are for the layout.
        elif opened and (begin := opened.pop()).start() >= position:
            before = content[position : begin.start()]
            first = line + before.count("\n")
            rows = _rows(content[begin.end() : edge.start()], begin[2], first)
            if rows:
                literals.append(MatrixLiteral(_surrounding_text(before), line, rows))
                line += content.count("\n", position, edge.end())
                position = edge.end()
    if opened or not literals:
        raise InputError(
            "found no whole LaTeX table (tabular, array, matrix or game); is an \\end missing?"
        )
    rest = MatrixLiteral(_surrounding_text(content[position:]), line, [])
    # Braces round a comma are how LaTeX writes a decimal one, as semicolons suggest elsewhere.
    return code_table([*literals, rest], "LaTeX table", ";" if "{,}" in content else "&")


def _rows(body: str, environment: str, line: int) -> list[Row]:
    is_matrix = "matrix" in environment.lower()
    head = re.match(r"\[[lcr|]+\]", body) if is_matrix else _ARGUMENTS.match(body)
    if head:
        body, line = body[head.end() :], line + head[0].count("\n")
    check_shape(body.count("\\\\"), 1, line=line)
    rows: list[Row] = []
    for written in _ROW_END.split(body):
        text = _RULE.sub(lambda rule: "\n" * rule[0].count("\n"), written)
        start = line + text[: len(text) - len(text.lstrip())].count("\n")
        line += written.count("\n")
        if environment.startswith("game"):
            text = re.sub(r"(?<![\\{]),", ", ", text)  # These cells can only be pairs.
        cells: list[str] = []
        for cell in re.split(r"(?<!\\)&|\\>", text):
            span = _COLUMNS.search(cell)
            cells += [
                rendered_text(_COLUMNS.sub("", cell)),
                *[""] * (int(span[1]) - 1 if span else 0),
            ]
        if any(cells):
            check_shape(len(rows) + 1, len(cells), line=start)
            rows.append(trimmed(start, cells))
    if is_matrix and rows and all(rows[0].cells) and not all(map(is_text, rows[0].cells)):
        # With no header, a symbol at the end of a row is no name.
        for row in rows:
            for cell in filter(is_text, row.cells[:1] + row.cells[-1:]):
                raise InputError(why_not_a_number(cell), line=row.line)
    return rows


def rendered_text(text: str) -> str:
    """What the LaTeX prints, as far as numbers and simple names go."""
    if not re.search(r"[\\{$~^]|--", text):
        return " ".join(text.split())
    text = _STYLE.sub("", _PLACEMENT.sub("", text))
    text = _FRACTION.sub(_fraction, _CORNER.sub(r"\1\\backslash \2", text))
    text = re.sub(r"(?<=\d)\\,(?=\d{3}(?!\d))", "\u202f", text)
    text = re.sub(r"\\[,;: ]|~", " ", text)
    for written, sign in _SIGNS.items():
        text = text.replace(written, sign)
    text = re.sub(r"[ \t\n]+", " ", text.replace("{", "").replace("}", ""))
    return re.sub(r"(?<!\w)- (?=\d)", "-", text).strip()


def _fraction(found: re.Match[str]) -> str:
    """Anything but two numbers stays as it is, and is refused as no number."""
    top, bottom = (part.strip("{} ") for part in found.groups())
    return f"{top}/{bottom}" if re.fullmatch(r"-?[\d.]+ [\d.]+", f"{top} {bottom}") else found[0]


def _surrounding_text(text: str) -> str:
    """The text between tables as statements such as `A =`, without its typesetting."""
    lines = (_SETTING.sub(" ", _RULE.sub("", line)) for line in text.split("\n"))
    # A new formula, or the next of several on a line, is a new statement.
    statements = (
        re.sub(r"\$+|\\q?quad|\\[\[\]]|\\text\s*\{[^{}]*\}(?!\s*[=}])", ";", x) for x in lines
    )
    plain = (
        re.sub(r"(?<=\^)\\|\\(?:mathsf|mathrm)", "", rendered_text(line)) for line in statements
    )
    # A factor or a name may stand on the line above its matrix.
    return re.sub(r"(?<=[=\d/-])\s+\Z", "", "\n".join(plain)) if "=" in text else "\n".join(plain)
