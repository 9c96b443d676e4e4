"""The Roll decay tab."""
