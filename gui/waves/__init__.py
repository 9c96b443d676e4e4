"""The Waves tab."""
