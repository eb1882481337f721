"""Words of an engineering office, in English, German and Russian, and how they are compared."""

import functools
import re
from collections.abc import Mapping, Sequence

HANDS: Mapping[str, Sequence[str]] = {
    "right": (
        *("right", "right hand", "right-handed", "RH", "R"),
        *("rechts", "rechtssteigend", "re"),
        *("правое", "правая", "правый", "прав", "пр", "П"),
    ),
    "left": (
        *("left", "left hand", "left-handed", "LH", "L"),
        *("links", "linkssteigend", "li"),
        *("левое", "левая", "левый", "лев", "Л"),
    ),
}

# Columns that say nothing of any design.
NUMBERING = (
    *("#", "No", "No.", "Nr", "row", "line", "item", "item no", "index", "point", "step"),
    *("Pos", "Pos Nr", "Position", "lfd Nr", "Zeile", "Punkt"),
    *("№", "№ п/п", "п/п", "поз", "позиция", "номер", "точка"),
)
QUANTITY = (
    *("Qty", "quantity", "pcs", "pieces", "count", "batch", "lot size"),
    *("Anzahl", "Menge", "Stück", "Stk", "Stückzahl", "Losgröße"),
    *("кол", "кол-во", "количество", "шт", "кол-во, шт", "количество, шт", "партия"),
)
BOOKKEEPING = (
    *("material", "steel", "mass", "weight", "price", "cost", "date", "order", "order no", "customer", "revision"),
    *("Werkstoff", "Masse", "Gewicht", "Preis", "Datum", "Auftrag", "Kunde"),
    *("материал", "сталь", "масса", "вес", "цена", "дата", "заказ", "заказчик"),
    *("remark", "remarks", "note", "notes", "comment", "comments", "Bemerkung", "примечание"),
)

_LOOKALIKES = str.maketrans(
    {"ё": "е", "ä": "ae", "ö": "oe", "ü": "ue", "°": "deg", "#": "number", "№": "number", "ø": "dia", "⌀": "dia"}
)


@functools.lru_cache(maxsize=4096)
def squeezed(text: str) -> str:
    """Text without its letter case, spaces and punctuation."""
    return re.sub(r"[\W_]+", "", text.casefold().translate(_LOOKALIKES))


def word_meaning(text: str, words: Mapping[str, Sequence[str]]) -> str | None:
    """The key under which text is listed."""
    return (
        next((key for key, listed in words.items() if squeezed(text) in map(squeezed, listed)), None) if text else None
    )
