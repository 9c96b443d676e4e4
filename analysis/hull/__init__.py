"""Hull geometry, hydrostatics and mass. x is forward, y to port and z up, in metres."""
