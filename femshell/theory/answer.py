"""What every method of theory returns, and how it declines."""

from dataclasses import dataclass, field
from typing import Any

from femshell.errors import InputError
from femshell.model.reprs import brief, counted

PAST_CRITICAL = "The constant loads alone are already past critical. Reduce them, or remove 'constant'."
"""This and `errors.CANNOT_BUCKLE` begin the reasons that are findings about the loads, and not limits of a method. A
survey holds reasons as text, so sweeps and `femshell theory` know them by these."""


class NotApplicable(InputError):
    """The method does not cover this model. The message says why."""


@dataclass(frozen=True)
class Answer:
    """`factor` multiplies the same loads as the shell's factors do."""

    factor: float
    note: str = ""
    """What the method is and what it assumed, in a line."""
    values: dict[str, Any] = field(default_factory=dict)
    """Intermediate values by name, as plain numbers, text, lists and dictionaries."""
    warnings: tuple[str, ...] = ()
    """Each stated limit of the method that the model lies outside."""

    def __repr__(self) -> str:
        return brief(self, f"factor {self.factor:.5g}", self.warnings and counted(len(self.warnings), "warning"))

    def _repr_html_(self) -> str:
        from femshell.results.notebook import answer_html

        return answer_html(self)

    @classmethod
    def from_data(cls, data: dict[str, Any]) -> "Answer":
        values = {key: value for key, value in data.items() if key not in ("factor", "note", "warnings")}
        return cls(data["factor"], data["note"], values, tuple(data.get("warnings", ())))

    def to_data(self) -> dict[str, Any]:
        """Its entry under `theory` in results.json."""
        data = {"factor": self.factor, "note": self.note} | self.values
        return data | ({"warnings": list(self.warnings)} if self.warnings else {})
