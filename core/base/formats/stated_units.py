"""The unit of length that a title, a comment or a remark names, in English, German or Russian."""

import re

# Each unit's words that can be nothing else, and its signs and the words that may: "flow meter", "in stock".
_SPELLINGS = {
    "mm": (r"millimet(?:er|re)[sn]?|миллиметр\w*", r"mm|мм"),
    "cm": (r"[cz]entimet(?:er|re)[sn]?|сантиметр\w*", r"cm|см"),
    "m": (r"met(?:er|re)s|metern|метр(?:ах|ы|ов)", r"met(?:er|re)|метр|m|м"),
    "micron": (r"microns|mi[ck]romet(?:ers|res|ern)|микрон\w*|микрометрах", r"micron|mi[ck]romet(?:er|re)|[uµμ]m|мкм"),
    "inch": (r"inch(?:es)?|imperial|zoll|дюйм\w*", r"in|[\"″]"),
    "ft": (r"футах", r"feet|foot|ft"),
    "thou": (r"thou", r"mils?"),
}
_SUBJECT = (
    r"\b(?:units?|dimensions|dims|coordinates|lengths|sizes|\w*einheit(?:en)?|ma(?:ß|ss)e|\w*angaben|koordinaten"
    r"|единиц\w*(?: измерения)?|ед\.? ?изм|размеры|координаты)\b"
)
_NO_MORE = r"(?!\w|\s*/|\s*=|\s+per\b)"  # not a longer word, a speed or "m = 2"
_MEASURE = re.compile(r"(?<!=)(?<!= )\b\d[\d.,/]*[ -]?(?:inch|zoll\b|дюйма\b|дюймов)(?!es)", re.IGNORECASE)
_LONGEST = 300  # characters of one text that are looked at


def _declaration(unit: str) -> re.Pattern[str]:
    any_form = rf"(?:{'|'.join(_SPELLINGS[unit])}){_NO_MORE}"
    link = r"(?:\s+(?:are|sind|given|даны|указаны))*+(?:[\s:]+(?:in|в)(?=\s+\w))?+[\s.:=\"'(\[]*"
    return re.compile(rf"{_SUBJECT}{link}{any_form}|\buses {any_form} as units", re.IGNORECASE)


def _mention(unit: str) -> re.Pattern[str]:
    words, signs = _SPELLINGS[unit]
    set_off = rf"[(\[]\s*(?:{signs})\.?\s*[)\]]|[,:]\s*(?:{signs})\.?\s*$|\b(?:in|в)\s+(?:{signs}){_NO_MORE}(?!\s*\d)"
    return re.compile(rf"\b(?:{words})(?!\w|\s*/\s*(?:min|s|rev)|\s+per\b)|{set_off}", re.IGNORECASE)


_DECLARATIONS = {unit: _declaration(unit) for unit in _SPELLINGS}
_MENTIONS = {unit: _mention(unit) for unit in _SPELLINGS}


def units_declared(text: str) -> set[str]:
    """The units that a text gives for a whole file, as "Units: in" and "Alle Maße in Metern" do."""
    return {unit for unit, pattern in _DECLARATIONS.items() if pattern.search(text[:_LONGEST])}


def units_mentioned(text: str) -> set[str]:
    """Those, and the units that it may give, as "Tool path [m]" does. A "2 inch pipe" gives none."""
    plain = _MEASURE.sub("", text[:_LONGEST])
    return units_declared(text) | {unit for unit, pattern in _MENTIONS.items() if pattern.search(plain)}


def names_another_unit(text: str) -> bool:
    """Whether a text may say that lengths are not in millimetres."""
    return bool(units_mentioned(text) - {"mm"})
