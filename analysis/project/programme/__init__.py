"""The test programme: what each run is, and which runs belong together."""
