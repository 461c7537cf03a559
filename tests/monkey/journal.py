"""The random-input tester's counts and last actions. They are kept on disk, to outlive a crash."""

import json
from collections import Counter, deque


class Journal:
    def __init__(self, folder):
        self.lines, self.faults = deque(maxlen=25), Counter()
        self.counts, self.lessons, self.moves = Counter(), Counter(), Counter()
        (path := folder / "journal.json").touch()
        self._file = path.open("r+b", buffering=0)
        if text := self._file.readline():
            for part, kept in zip(self._parts(), json.loads(text), strict=True):
                (part.extend if part is self.lines else part.update)(kept)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self._file.close()

    def _parts(self):
        return self.lines, self.counts, self.lessons, self.moves, self.faults

    def note(self, line):
        self.lines.append(line)
        self.save()

    def save(self):
        """In place, since making a file costs more than most actions. Only the first line counts."""
        self._file.seek(0)
        self._file.write(json.dumps(self._parts(), default=list).encode() + b"\n")

    def fault(self, kind, details):
        self.faults[kind] += 1
        self.counts["clean"] = 0
        if self.faults[kind] == 1:
            print(f"FAULT {kind}\nSeed {self.counts['seed']}, action {self.counts['in round']} of the round.")
            print(details, "Last actions:", *self.lines, "", sep="\n", flush=True)
        self.save()

    def summary(self):
        counts, fewest = self.counts, min(self.lessons.values(), default=0)
        rates = [counts["actions"] / max(counts[clock], 1e-3) for clock in ("seconds", "processor seconds")]
        return (
            f"{counts['actions']} actions in {len(self.lessons)} lessons (at least {fewest} in each), "
            f"{counts['changes']} changes of state, {counts['checks']} checks, "
            f"{counts['lectures read']} lectures read back, "
            f"{len(self.faults)} kinds of fault, {counts['clean']} actions since the last. "
            f"{rates[0]:.0f} a second, and {rates[1]:.0f} a second of processor time."
        )
