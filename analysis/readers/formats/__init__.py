"""Record formats other than plain tables, one module for each. Each is imported when its format is met."""
