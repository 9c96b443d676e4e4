"""The window. It shows what the analysis computes, and has no public interface."""
