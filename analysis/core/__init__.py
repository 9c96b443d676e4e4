"""The nouns that every analysis shares."""

from analysis.core.errors import BasinlabError, InputError
from analysis.core.estimate import Estimate
from analysis.core.particulars import Particulars
from analysis.core.record import Channel, Record

__all__ = ["BasinlabError", "Channel", "Estimate", "InputError", "Particulars", "Record"]
