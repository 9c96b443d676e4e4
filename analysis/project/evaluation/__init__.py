"""Which results a project has, and what each depends on."""
