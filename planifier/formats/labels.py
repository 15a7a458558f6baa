"""What headings mean, in English, Spanish, Portuguese and French, with a few common words of others."""

import re
import tomllib
import unicodedata
from functools import lru_cache
from itertools import pairwise
from pathlib import Path

from planifier.formats.options import DUE, FAMILY, OPERATIONS_LEFT, QUANTITY, RELEASE, WAITED, WEIGHT
from planifier.formats.spelling import UNIT_OF, Cell

# A corner cell that turns off every guess. Exports use it when their names or times could mislead.
EXACT_CORNER = {"en": "Job (exact table)", "es": "Orden (tabla exacta)"}
# The heading by which an export says that its times were multiplied already.
INCLUDED_QUANTITY = {"en": "Quantity (already in the times)", "es": "Cantidad (ya incluida en los tiempos)"}
INSTANCE_SHEET = {"en": "Instance", "es": "Instancia"}
# The sheets that follow it in a workbook of results.
RESULT_SHEETS = {"Summary", "Comparison", "Efficacy", "Timetables", "Chart data", "Order by machine"}
RESULT_SHEETS |= {"Resumen", "Comparación", "Eficacia", "Horarios", "Datos de la gráfica"}
RESULT_SHEETS |= {"Secuencia por máquina"}


_LISTS = {
    kind: frozenset(word + ending for word in text.split() for ending in ("", "s", "es"))
    for kind, text in tomllib.loads(Path(__file__).with_name("words.toml").read_text("utf-8")).items()
}
_JOB, _MACHINE, _TIME, _ATTRIBUTE = (_LISTS[kind] for kind in ("job", "machine", "time", "attribute"))
_NAMING, _FILLER = _LISTS["id"] | _LISTS["name"], _LISTS["filler"] | set(UNIT_OF)
# The textbooks' letters.
_SYMBOLS = {"d": DUE, "dd": DUE, "r": RELEASE, "w": WEIGHT}
# With any subscript or unit: p, dj, r_h, w_{k}, d(j), "pj (min)".
_SYMBOL = re.compile(
    r"\$?(dd|[pdrw])(?: ?[ji]|ij|_\{?[a-z]{1,5}\}?|[ₐ-ₜᵢⱼ]+| [hk])?\$?(?: ?[(\[][^\W\d]+\.?[)\]])?"
)
_LIKE_A_VERB = re.compile(r".{3,}(?:ing|ado|ido|aje|age|agem|cion|sion|tion|cao|dora?|ura)")
_FACTS = {
    "due": DUE,
    "release": RELEASE,
    "weight": WEIGHT,
    "priority": WEIGHT,
    "family": FAMILY,
    "quantity": QUANTITY,
}
_OF_A_RUN = _TIME | _LISTS["of_time"] | _LISTS["processing"] | _LISTS["run"]
STAGE = 2  # the leaning of a known stage, such as "Drilling"


@lru_cache(maxsize=4096)
def words(label: str) -> tuple[str, ...]:
    """Words and numbers, in lower case and without accents. dueDate and due_date give the same."""
    plain = unicodedata.normalize("NFKD", label[:200].replace("º", "").replace("°", ""))
    plain = "".join(letter for letter in plain if not unicodedata.combining(letter))
    return tuple(re.findall(r"[^\W\d_]+|\d+", re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", plain).lower()))


def _core(label: str) -> list[str]:
    """The words that carry the meaning: not units, brackets or particles."""
    return [word for word in words(re.sub(r"[(\[][^(\[]*[)\]]", " ", label[:200])) if word not in _FILLER]


def has(label: str, kind: str) -> bool:
    """Whether any of its words is in that list of words.toml."""
    return not _LISTS[kind].isdisjoint(words(label))


def opens_with(label: str, kind: str) -> bool:
    return not _LISTS[kind].isdisjoint(_core(label)[:1])


def axis(label: str) -> str:
    """Gives "job" or "machine" if the label names that side of a table, as "Job ID" does; else "".

    Of "Job / Machine" the first counts, since it usually names the rows.
    """
    core = _core(label)
    if "(" not in label and (per_unit(label) or speed_unit(label)):  # "Minutes per piece", "Pieces per hour"
        return ""
    sides = [word for word in core if word in _JOB or word in _MACHINE]
    rest = [word for word in core if word not in sides]
    if sides and all(word in _NAMING for word in rest) and len(words(label)) < 7:
        lettered = len(words(label)) == 2 and words(label)[1] in tuple("htspm")  # "Job H" is one job
        return "" if lettered else "job" if sides[0] in _JOB else "machine"
    return ""


def mentions(label: str) -> list[str]:
    """The sides that a longer text speaks of, in order."""
    sides = (
        "job" if word in _JOB else "machine" for word in words(label) if word in _JOB or word in _MACHINE
    )
    return list(dict.fromkeys(sides))


def member(label: str) -> str:
    """Gives "job" for the likes of J3 and "Pedido A", "machine" for M2 and "p_machine1"; else ""."""
    parts = words(label)
    for word, after in pairwise(parts):
        if after.isdigit() or (len(after) == 1 and len(word) > 2) or after in ("ii", "iii", "iv"):
            if word in _JOB or word in ("j", "ot"):
                return "job"
            if word in _MACHINE or word in ("m", "mc", "ws"):
                return "machine"
    return ""


def leaning(label: str) -> int:
    """How much a label speaks for a machine (above 0) or for a job (below 0)."""
    if side := member(label):
        # Some call the operations of a job its tasks.
        return 3 if side == "machine" else -1 if has(label, "task") else -3
    if has(label, "stages") or is_time(label):
        return STAGE
    return -1 if re.fullmatch(r"[TO] ?\d+", label) else 0


def is_serial(label: str) -> bool:
    """One of a series, such as 7, B or P3."""
    return bool(member(label) or re.fullmatch(r"[A-Za-z]{0,2}[-_ ]?\d+|[A-Za-z]", label))


def is_id(label: str) -> bool:
    core = _core(label)
    named = bool(core) and all(word in _NAMING for word in core)
    symbols = bool(re.fullmatch(r"[ijmn] ?[/\\] ?[ijmn]", label.lower()))  # i/j
    # "Work order #" and "No. of the order", but not "Press no. 2"
    ends = {*core[:1], *core[-1:]}
    numbering = bool(re.search("#|№|^[Nn][º°]", label)) or not ends.isdisjoint(_LISTS["numbering"])
    named = named or (numbering and not any(map(str.isdigit, label)) and not leaning(label))
    return named or symbols or label in ("j", "i") or label.startswith("Unnamed:") or bool(axis(label))


def is_time(label: str) -> bool:
    """A heading for times in general, such as "Duración (min)" or "min"."""
    core, parts = _core(label), words(label)
    if _letter(label) == "p" or _is_wordy_time(label):
        return True
    if per_unit(label):
        core = [word for word in core if word not in _LISTS["piece"] and word not in _LISTS["each"]]
    if not core:
        is_unit = any(word in UNIT_OF for word in parts) and label not in ("H", "S")  # or one of a series
        return (is_unit or "p" in parts or "t" in parts) and "total" not in parts
    fits = all(word in _TIME or word in _LISTS["of_time"] for word in core)
    return fits and not _TIME.isdisjoint(core) and "total" not in parts


def _is_wordy_time(label: str) -> bool:
    """As books have it: "Processing time, including setup", "Workdays remaining" or "Burst time"."""
    core, left = set(_core(label)), has(label, "remaining")
    extra = core - _TIME - _LISTS["of_time"]
    is_known = bool(extra) and extra <= _LISTS["wordy"] | _LISTS["remaining"]
    if not is_known or is_total(label) or (is_setup(label) and "including" not in core):
        return False
    if left:  # "Days remaining" alone may be those until the due date
        return has(label, "processing") or (has(label, "wordy") and not has(label, "operation"))
    return not _TIME.isdisjoint(core)


def is_total(label: str) -> bool:
    return not member(label) and (has(label, "total") or label.startswith(("Σ", "∑")))


def is_summary(label: str) -> bool:
    """A total, a mean or the like."""
    core = [word for word in _core(label) if word not in _TIME and word not in _JOB and word not in _MACHINE]
    return is_total(label) or words(label) == ("min",) or (bool(core) and _LISTS["summary"].issuperset(core))


def may_be_name(label: str) -> bool:
    """A word for a summary that is also a person, a garment or a stage."""
    return label.lower() in ("max", "media", "medias", "carga", "load", "charge")


def is_attribute(label: str) -> bool:
    """A due date, a weight or another fact about a job that is no processing time."""
    core = _core(label)
    if member(label) or not core or _LISTS["stages"].intersection(core) or _is_wordy_time(label):
        return False
    listed = core[0] in _ATTRIBUTE or (len(core) == 2 and core[1] in _ATTRIBUTE) or core == ["setup", "time"]
    return listed or (bool(fact(label)) and not is_symbol(label))


@lru_cache(maxsize=4096)
def fact(label: str) -> str:
    """The role that a heading such as "Job due date (days)", "Lot size" or "w" asks for; else ""."""
    if is_symbol(label):
        return _SYMBOLS[_letter(label)]
    core = _core(label)
    own = {word for word in core if word not in _LISTS["dating"] and word not in _JOB}
    if has(label, "remaining") and has(label, "operation") and not has(label, "time"):
        return OPERATIONS_LEFT
    if _is_waited(label):
        return WAITED
    is_dated = has(label, "dating") or has(label, "job") or not {"day", "dia"}.isdisjoint(words(label))
    if own and own <= _LISTS["received"] and (is_dated or "received" in own):  # "Recepción" may be a stage
        return RELEASE
    if own & _LISTS["due"]:
        own -= _LISTS["remaining"]
    if own & _LISTS["ordered"] and own <= _LISTS["ordered"] | _LISTS["piece"] | _LISTS["quantity"]:
        return QUANTITY if has(label, "piece") or has(label, "quantity") else ""
    if not own:
        return DUE if "delivery" in core and len(core) > 1 else ""  # alone, it may be the last stage
    if own in ({"units"}, {"pcs"}):
        return QUANTITY
    if own <= _LISTS["size"] and not _JOB.isdisjoint(core):
        return QUANTITY
    if own <= _LISTS["available"] and has(label, "since"):
        return RELEASE
    if own & _LISTS["family"] and own <= _LISTS["family"] | _LISTS["setup"]:
        return FAMILY
    return next((role for kind, role in _FACTS.items() if own <= _LISTS[kind]), "")


def _is_waited(label: str) -> bool:
    """ "Waiting time" and "Tiempo de espera" are rather results, and "Waiting" a stage."""
    parts = set(words(label))
    is_plain = parts & _LISTS["waited"] <= {"waiting", "espera"}
    in_days = not parts.isdisjoint(("days", "dias")) and "(" not in label
    if is_plain:
        return has(label, "waited") and (in_days or not parts.isdisjoint(("already", "ya")))
    return "since" not in parts or has(label, "time") or not parts.isdisjoint(UNIT_OF)


def facts(headings: list[str]) -> list[str]:
    """The same for all the headings of a side. Among machines A, B, C, the letter D is no due date."""
    lettered = is_lettered(headings)
    return ["" if lettered and len(_unbracketed(label)) == 1 else fact(label) for label in headings]


def is_lettered(headings: list[str]) -> bool:
    others = [_unbracketed(label) for label in headings if not is_symbol(label)]
    letters = {label for label in others if len(label) == 1 and label.isalpha()}
    return not others or bool(letters - {"p", "t"} and letters != {"P"})


def _unbracketed(label: str) -> str:
    return label.partition(" (")[0]


def is_setup(label: str) -> bool:
    is_named = has(label, "setup") or ("set", "up") in pairwise(words(label))
    return is_named and "including" not in words(label)


def is_run(label: str) -> bool:
    """A heading for the work itself, such as "Run" or "Processing time"."""
    return is_time(label) or (bool(words(label)) and _OF_A_RUN.issuperset(_core(label) or words(label)))


def subject(label: str) -> tuple[str, ...]:
    """The machine that a heading is about: "Setup M1", "Run time 1" and "Machine 1" agree."""
    parts = [word for word in words(label) if word not in _OF_A_RUN and word not in _LISTS["setup"]]
    parts = [word for word in parts if word not in _FILLER and word not in _MACHINE]
    return tuple(word for word in parts if word not in ("set", "up", "for", "on", "para"))


def is_measure(unit: str) -> bool:
    """A unit of anything but time, such as kg or $."""
    return unit.strip("()[] ") in ("$", "€", "£", "%") or "".join(words(unit)) in _LISTS["measure"]


def is_symbol(label: str) -> bool:
    """The textbook's letter for a weight, a due date or a release date."""
    return _letter(label) in _SYMBOLS


def _letter(label: str) -> str:
    match = _SYMBOL.fullmatch(label.lower())
    return match[1] if match else ""


def is_stage_like(label: str) -> bool:
    """It reads like the name of a machine or of what one does."""
    return leaning(label) > 0 or has(label, "machinery") or any(map(_LIKE_A_VERB.fullmatch, _core(label)[:1]))


def is_all(label: str, *kinds: str) -> bool:
    """Whether every word that carries meaning is in one of those lists."""
    core = _core(label)
    return bool(core) and all(any(word in _LISTS[kind] for kind in kinds) for word in core)


def counts_machines(label: str) -> bool:
    """As "No. of machines", "Máquinas" or "Copies" do."""
    is_plural = any(word in _MACHINE and word.endswith(("s", "en")) for word in words(label))
    return is_all(label, "copies", "counting", "machine", "of_time") and (is_plural or has(label, "copies"))


def setting(label: str) -> str:
    """For a label before a lone number: "job" or "machine" for a count, "other" for a seed or a bound."""
    if words(label) in (("n",), ("m",)) and label.islower():
        return "job" if words(label) == ("n",) else "machine"
    counted = [word for word in _core(label) if word not in ("cantidad", "count")]
    side = axis(" ".join(counted))
    if side and any(word.endswith(("s", "x")) for word in counted):
        return side
    return "other" if _LISTS["setting"].intersection(counted) else ""


def is_description(label: str) -> bool:
    core = _core(label)
    return has(label, "description") or (bool(core) and _LISTS["product"].issuperset(core))


def is_exact_corner(cell: Cell) -> bool:
    return str(cell).startswith(tuple(EXACT_CORNER.values()))


def spelled_out(label: str) -> tuple[str, ...]:
    """Its words, with "per" for a slash."""
    return words(label.replace("c/u", "each").replace("/", " per "))


@lru_cache(maxsize=4096)
def per_unit(label: str) -> bool | None:
    """True for "h/unit" or "Tiempo unitario", False for "Total hours" or "min per batch"; else None."""
    parts = spelled_out(label)
    is_timed = any(word in UNIT_OF or word in _TIME for word in parts)
    if not parts or ("/" in label and not is_timed):  # "Order / Part"
        return None
    after_per = {word for before, word in pairwise(parts) if before in _LISTS["per"]}
    is_each = parts[-1] == "each" or (is_timed and not _LISTS["each"].isdisjoint(set(parts) - {"each"}))
    if after_per & _LISTS["piece"] or is_each or {("unit", "time"), ("unit", "times")} & set(pairwise(parts)):
        return True
    return False if after_per & _LISTS["lot"] or has(label, "total") else None


@lru_cache(maxsize=4096)
def speed_unit(label: str) -> str | None:
    """The unit of time in a speed such as "Saw (pcs/h)", or "" for plain "Speed". Else None."""
    if has(label, "money") or re.search("[$€£]", label):
        return None
    what, per, unit = ["", "", "", *spelled_out(label)][-3:]
    if per not in _LISTS["per"] or unit not in UNIT_OF:
        return "" if is_all(label, "speed") and not has(label, "time") else None
    is_counted = what in _LISTS["piece"] or has(label, "speed") or label.endswith((")", "]"))
    is_counted = is_counted or (what.endswith("s") and what not in _JOB and what not in _LISTS["summary"])
    return UNIT_OF[unit] if is_counted and what not in UNIT_OF and what not in _TIME else None
