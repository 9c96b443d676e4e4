"""What follows from the fits: the damping law, its pooling over repeats, and the response in waves."""
