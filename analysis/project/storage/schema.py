"""What format 3 stores of each kind of thing.

These keys are the format, and never change. A field is stored under its own name unless it is written `key=field`,
which is all that renaming one takes. A key that a file lacks gives the field's default.
"""

from functools import cache

KEYS = {
    "Project": (
        "runs unread logs particulars loadings channel_maps derived conditions full_scale ensemble waves raos "
        "score_files benchmark variants sea report metric baseline"
    ),
    "Run": "key data facts condition included remark start end decay releases pooled calibrations",
    "Data": "raw options conditioning",
    "Record": "name channels path sheet sha256 simulated assumptions warnings conditioning speed loading titles",
    "Channel": "name unit time values label role",
    "ImportOptions": "header_row time_column sample_rate units sheet ulen wamit_frequencies encoding",
    "Conditioning": "despike zero start end detrend low_pass resample",
    "Facts": "kind loading speed heading period height",
    "DecaySettings": (
        "channel unit start end at damping decrement cook_steps split excluded restored confidence near speed "
        "loading steepness band friction origin each_channel keep_in_pool"
    ),
    "Release": "index settings",
    "Unread": "path failure",
    "Failure": "source reason",
    "Logbook": "name sheet header_row columns path sha256",
    "Sheet": "name rows turned assumptions warnings titles arguments",
    "Particulars": "volume gm beam density scale ship_density length depth draught gap spacing heave_period",
    "Loading": "name draught volume kg gm kxx kyy kzz",
    "ChannelMap": "layout rules",
    "ChannelRule": "source name role unit factor offset sign",
    "Derived": "name quantity channel axis x y z",
    "ConditionSettings": "name cut_offs statistics leads probe gamma",
    "CutOff": "channel seconds",
    "EnsembleSettings": "method cut_off confidence precision unit exposure scale hs tp gamma split",
    "WaveSettings": "wave probe_x probe_y uses_calibrations excluded abscissa confidence responses normalisation",
    "Raos": "file sheets mapping options",
    "RaoFile": "name curves path sha256 simulated assumptions warnings",
    "Curve": (
        "source response abscissa x amplitude unit station heading froude speed phase uncertainty "
        "zero_is_head phase_lags scale measured length beam depth variables origin places point wave_origin"
    ),
    "Point": "x y z is_gravity",
    "TableMap": (
        "sheet header_rows first_row last_row transposed used columns tags measured divisor wave "
        "double_amplitudes zero_is_head phase_lags"
    ),
    "ColumnMap": "role header unit tags",
    "Tags": "source response station heading froude speed unit scale",
    "ScoreFile": "name scores path sha256 simulated assumptions warnings",
    "Score": "response source measures variables",
    "BenchmarkSettings": (
        "reference abscissa normalisation left_out excluded nearest_speed confidence body keep_points "
        "calibration in_encounter"
    ),
    "Variant": "name hull orientation loading floating loaded theory headings froudes",
    "HullFile": "name as_written likely path sha256 simulated",
    "Hull": "name sections draught length spacing assumptions warnings",
    "Section": "x y z",
    "Orientation": "z_down bow_at_low_x unit",
    "Floating": "draught trim spacing length density",
    "Loaded": (
        "kg gm lcg kxx kyy kzz masses cross_flow wave_amplitude roll_damping keel_length keel_breadth stations point"
    ),
    "MassTable": "name x per_length",
    "Theory": "method interaction end_terms sinkage running_trim fineness",
    "SeaSettings": "hs tp gamma measured spreading exposure point",
    "ReportSettings": (
        "title client number author date revision basin logo paper detail left_out_chapters left_out_conditions remarks"
    ),
    "Remark": "chapter text",
}


@cache
def fields_by_key(kind: str) -> dict[str, str]:
    return {entry.partition("=")[0]: entry.rpartition("=")[2] for entry in KEYS[kind].split()}
