"""The errors that callers may catch."""


class FuzzyFlowError(Exception):
    """Base of every error that this package raises on purpose."""


class InputError(FuzzyFlowError, ValueError):
    """Input that cannot be used. The message names the place, the cause and the remedy."""


class InfeasibleError(FuzzyFlowError):
    """A demand or target that does not fit. The message says what does."""
