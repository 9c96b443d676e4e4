"""RAOs from runs in waves."""
