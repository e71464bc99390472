"""All that a user should know of how a file was read."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple


class Part(NamedTuple):
    """A column or a row of a table."""

    place: str
    role: str
    reason: str


@dataclass
class Remarks:
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)  # doubts, and data that the answer ignores
    parts: list[Part] = field(default_factory=list)

    def add(self, other: "Remarks") -> None:
        self.notes += other.notes
        self.warnings += other.warnings
        self.parts += other.parts

    def reuse(self, part: Part) -> None:
        """Take back what was said of a column that was left out, and has now found a role."""
        self.warnings = [text for text in self.warnings if not text.startswith(part.place)]
        self.parts = [part if each.place == part.place else each for each in self.parts]
        listing = re.compile(rf"^(left out: (?:.*, )?){re.escape(part.place)}(?:, |$)")
        notes = (listing.sub(r"\1", note).removesuffix(", ") for note in self.notes)
        self.notes = [note for note in notes if note != "left out: "]
        self.notes.append(f"{part.role} from {part.place}")


def sheet_left_out(name: str) -> str:
    return (
        f"the sheet {name} is no table of jobs, and is left out. If it has set-ups, give this "
        "file to --setups too"
    )
