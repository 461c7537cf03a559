"""The one exception that is the user's to fix."""


class InputError(ValueError):
    """Bad input. The message is one line and says what to change."""

    def __init__(self, message: str, *, parameter: str | None = None, position: int | None = None) -> None:
        super().__init__(message)
        self.parameter = parameter
        """The field to mark, where one is known."""
        self.position = position
        """The index of the offending character in the typed text, where one is known."""
