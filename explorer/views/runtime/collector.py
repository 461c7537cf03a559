"""The garbage collector runs on whichever thread allocates, and must destroy Qt objects only on that of the GUI.

So it is off while any other thread works. Call these from the GUI thread.
"""

import gc

_holders: set[int] = set()


def hold(holder: object) -> None:
    _holders.add(id(holder))
    gc.disable()


def release(holder: object) -> None:
    _holders.discard(id(holder))
    if not _holders:
        gc.enable()
