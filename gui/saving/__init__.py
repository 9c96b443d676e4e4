"""What outlasts the window: the project, its autosave and the layout."""
