"""Which kind of CSV a region's spreadsheets open."""

_POINT_LANGUAGES = {"en", "zh", "ja", "ko", "th", "he", "hi", "ms", "fil", "sw"}
# Spanish-speaking regions with a decimal point, where the others have a comma; and the Swiss.
_POINT_REGIONS = {"MX", "PE", "GT", "HN", "NI", "SV", "PA", "DO", "PR", "US", "419", "CH"}
_COMMA_REGIONS = {"ZA"}


def csv_dialect(locale: str | None, language: str) -> str:
    """As `csv_bytes` names them: "en" has a decimal point, and "es" a decimal comma and semicolons."""
    spoken, *parts = (locale or language).replace("_", "-").split("-")
    region = {part.upper() for part in parts}
    point = region & _POINT_REGIONS or (spoken.lower() in _POINT_LANGUAGES and not region & _COMMA_REGIONS)
    return "en" if point else "es"
