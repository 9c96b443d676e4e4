"""The three methods: log decrement, exponential cosine and the equation of motion."""
