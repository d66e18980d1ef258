"""What the firmware got wrong."""
from dataclasses import dataclass

from ._library import CDiagnostic, library, text


@dataclass(frozen=True)
class Diagnostic:
    """Repeats fold into `count`. The rest describes the first."""

    rule: str
    severity: str  # "note", "warning" or "error"
    message: str
    fix: str
    time_ns: int
    count: int
    file: str | None
    line: int
    excerpt: str
    stack: tuple[str, ...]  # "FILE:LINE function", innermost first
    busy_stack: tuple[str, ...]  # for a dropped command: where the work that held BUSY began

    def __str__(self) -> str:
        place = f"{self.file}:{self.line}: " if self.file else ""
        lines = [f"{place}{self.severity}: {self.message} [{self.rule}]"]
        if self.excerpt:
            lines.append(f"{self.line:6} | {self.excerpt}")
        for heading, calls in ("in", self.stack), ("BUSY since", self.busy_stack):
            lines += [f"       = {heading} {call}" for call in calls[:1]]
            lines += [f"           from {call}" for call in calls[1:]]
        return "\n".join([*lines, f"       = fix: {self.fix}"])


def copy_of(d: CDiagnostic) -> Diagnostic:
    return Diagnostic(
        text(d.rule),
        text(library.vp_severity_name(d.severity)),
        text(d.message),
        text(d.fix),
        d.time_ns,
        d.count,
        text(d.file) or None,
        d.line,
        text(d.excerpt),
        tuple(text(d.stack).splitlines()),
        tuple(text(d.busy_stack).splitlines()),
    )
