"""The parts of a report that every analysis shares."""
