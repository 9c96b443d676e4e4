"""Finding the free decay in a raw run: its channel, its release and its peaks."""
