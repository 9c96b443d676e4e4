"""The standard errors of an ensemble, and the moments that they rest on."""
