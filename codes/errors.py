"""The exceptions that burstcheck raises on purpose. Each message is one line."""


class InputError(ValueError):
    """An argument or a file breaks a rule. The message names the rule and what arrived."""


class LimitError(InputError):
    """The job is well formed but past a stated limit. The message gives the limit."""


class DecodeError(Exception):
    """The received word has no unique explanation in the code."""


class EncodeError(Exception):
    """The encoder found no codeword that it could vouch for."""
