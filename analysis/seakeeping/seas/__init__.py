"""RAOs carried to sea states."""
