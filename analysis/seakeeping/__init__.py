"""Predicted motions and loads, in deep water. Phases are leads, with the time factor exp(i ωe t)."""
