"""What the numbers of a shop mean on a clock or a calendar."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from decimal import Decimal

SECONDS = {"seconds": 1, "minutes": 60, "hours": 3600, "days": 86_400, "weeks": 604_800}


@dataclass(frozen=True)
class Calendar:
    """Work goes on around the clock: there are no shifts."""

    unit: str
    start: datetime | None = None  # time 0
    has_durations: bool = False  # the file wrote its times as 1:30:00

    def moment(self, amount: Decimal) -> datetime | None:
        try:
            return self.start and self.start + timedelta(seconds=round(amount * SECONDS[self.unit]))
        except OverflowError:
            return None

    def duration_text(self, amount: Decimal) -> str:
        minutes, seconds = divmod(amount * SECONDS[self.unit], 60)
        hours, rest = divmod(int(minutes), 60)
        return f"{hours}:{rest:02}:{'0' if seconds < 10 else ''}{seconds.normalize():f}"
