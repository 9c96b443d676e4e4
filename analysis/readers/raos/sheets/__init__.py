"""RAO sheets: recognising their layout, and reading them by a mapping."""
