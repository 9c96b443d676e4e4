"""RAOs and mean values from runs in regular waves, with their calibrations."""
