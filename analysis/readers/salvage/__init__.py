"""What is whole in a file that was cut short. Nothing is guessed: what may be incomplete is left out, and said."""
