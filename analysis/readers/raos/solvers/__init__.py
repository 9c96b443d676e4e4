"""The RAO files of seakeeping codes, one module for each, all brought to our conventions.

Those are: x forward, y to port, z up; 180 deg is head seas; phases lead the wave crest at the origin.
"""
