"""What the heading of a column, or the label of a row, says about it."""

import re
import unicodedata
from collections.abc import Sequence
from itertools import pairwise

from pfsp_bench.readers.reading import Axis


def _vocabulary(text: str) -> frozenset[str]:
    return frozenset(text.split())


JOB = _vocabulary("""
    j job jobs task tasks order orders part parts product products item items lot batch sku article
    piece wo workorder auftrag auftrage teil artikel produkt tache produit commande trabajo tarea
    pedido pieza producto tarefa trabalho peca produto lavoro ordine zadanie zlecenie czesc czesci
""")
MACHINE = _vocabulary("""
    m mc mach machine machines stage stages station stations workstation workcenter workcentre op
    operation operations process step resource maschine maschinen arbeitsgang poste etape maquina
    etapa macchina maszyna stanowisko
""")
IDENTIFIER = _vocabulary("""
    # id no nr num number n name names label code index idx row ref reference lp nazwa nom nombre
    nome numero nummer bezeichnung description seq sequence position pos unnamed
""")
TIME = _vocabulary("""
    time times duration durations p pt proc processing ptime minutes min mins hours hour h hrs
    seconds sec s days value zeit dauer duree temps tiempo tempo czas
""")
TOTAL = _vocabulary("""
    total totals subtotal sum sums summe gesamt insgesamt somme suma soma totale totaal razem σ ∑
""")
AVERAGE = _vocabulary("average avg mean mittelwert durchschnitt moyenne promedio media")
DUE = _vocabulary("due duedate deadline date priority")
NOT_A_MACHINE = (
    TOTAL
    | AVERAGE
    | DUE
    | _vocabulary("""
    dd delivery release ready arrival weight prio quantity qty
    amount demand cost price profit revenue penalty tardiness lateness slack customer client note
    notes comment comments remark remarks status start end completion makespan rank week year
    termin liefertermin falligkeit prioritat menge gewicht kunde echeance priorite fecha entrega
    prioridad cantidad prazo scadenza
""")
)
_FILLER = TIME | _vocabulary("of in per the all grand work day by kg pcs units eur usd size")
_PROCESS = re.compile(
    "cut|saw|drill|mill|lathe|turn|paint|weld|assembl|pack|grind|polish|press|print|bind|wash|dry"
    "|sand|bend|coat|inspect|test|mix|bak[ei]|oven|cool|fill|fold|glu[ei]|cast|forg|mou?ld|stamp"
    "|sew|dye|trim|finishing|cnc|laser|deburr|clean|sag|bohr|fras|dreh|lackier|schleif|montage"
)


def words(heading: str) -> list[str]:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z][a-z]|ID)", " ", heading)
    bare = "".join(c for c in unicodedata.normalize("NFKD", spaced) if not unicodedata.combining(c))
    return re.findall(r"[^\W\d_]+|\d+|[#∑]", bare.casefold())


def says_only(heading: str, vocabulary: frozenset[str]) -> bool:
    """Whether the heading is of this vocabulary, give or take words such as "in minutes"."""
    found = set(words(heading))
    return bool(found & vocabulary) and not found - vocabulary - _FILLER - JOB - IDENTIFIER


def is_total(heading: str) -> bool:
    return says_only(heading, TOTAL | AVERAGE)


def mentions(heading: str, vocabulary: frozenset[str]) -> bool:
    return any(len(word) > 1 and word in vocabulary for word in words(heading))


def axis_named(heading: str) -> Axis | None:
    """For a heading such as "Job ID" or "Machine", what stands below it."""
    found = words(heading)
    if any(word.isdigit() for word in found) or is_process(heading):
        return None
    named = next((word for word in found if word in JOB | MACHINE), None)
    return None if named is None else "jobs" if named in JOB else "machines"


def is_identifier(heading: str) -> bool:
    """Whether this heads names or numbers of things, as "Job", "No." and "Machine name" do."""
    found = set(words(heading))
    if re.fullmatch(r"unnamed: \d+", heading.casefold()):
        return True
    return bool(found) and found <= JOB | MACHINE | IDENTIFIER | {"work", "of"}


def member_of(name: str) -> Axis | None:
    """The series that a name such as "J3", "Machine B" or "p_machine1" belongs to."""
    found = words(name)
    for word, following in pairwise(found):
        if following.isdigit() or (len(following) == 1 and following != "#" and len(word) > 1):
            if word in MACHINE:
                return "machines"
            if word in JOB:
                return "jobs"
    return None


def series(names: Sequence[str]) -> Axis | None:
    """The series that more than half of the names belong to."""
    members = [member_of(name) for name in names]
    return next(
        (axis for axis in members[:50] if axis and 2 * members.count(axis) > len(names)), None
    )


def is_process(name: str) -> bool:
    return any(_PROCESS.match(word) for word in words(name))


def are_processes(names: Sequence[str]) -> bool:
    return 2 * sum(map(is_process, names)) > len(names)
