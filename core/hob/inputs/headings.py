"""What the columns of a list of gears are called in English, German and Russian offices."""

from typing import Any

_PITCH = ("Dp", "P", "Pd")  # the pitch diameter, the active diameter d_p or the diametral pitch


def _called(names: str, doubtful: tuple[str, ...] = ()) -> dict[str, Any]:
    return {"names": tuple(name.strip() for name in names.split(",")), "doubtful": doubtful}


TEETH = _called(
    "number of teeth, no of teeth, no teeth, num teeth, tooth count, teeth count, tooth number, teeth number, N, Nt, T,"
    "Zähnezahl, Zahnezahl, Zähne, Zahnzahl, число зубьев, количество зубьев, кол-во зубьев, зубьев, зубья",
    ("N", "T"),
)
SHIFT = _called(
    "xn, x*, profile shift coefficient, shift coefficient, addendum modification, addendum modification coefficient,"
    "Profilverschiebungsfaktor, Profilverschiebung, коэффициент смещения, коэф смещения, коэфф смещения, смещение,"
    "коэффициент смещения исходного контура, х"
)
HELIX = _called(
    "beta, helix angle, Schrägungswinkel, Schragungswinkel, Schrägung, угол наклона, угол наклона зубьев,"
    "угол наклона зуба, угол наклона линии зуба, бета"
)
HAND = _called(
    "hand of helix, helix hand, direction, helix direction, dir, Flankenrichtung, Schrägungsrichtung, Richtung,"
    "Steigungsrichtung, направление, направление линии зуба, направление зуба, направление наклона, направление зубьев"
)
ACTIVE_DIAMETER = _called(
    "dNf, SAP, SAP diameter, start of active profile, Fußnutzkreis, Fußnutzkreisdurchmesser,"
    "диаметр нижних точек активного профиля, диаметр активного профиля",
    _PITCH,
)
ACTIVE_CURVATURE = _called("rho p, радиус кривизны активного профиля, радиус кривизны активного профиля в нижней точке")
ROOT_DIAMETER = _called("root dia, root, Fußkreis, Fußkreisdurchmesser, диаметр впадин, диаметр окружности впадин")
TIP_DIAMETER = _called(
    "tip dia, tip, OD, outside diameter, outside dia, outer diameter, Kopfkreis, Kopfkreisdurchmesser,"
    "диаметр вершин, диаметр вершин зубьев, диаметр окружности вершин, наружный диаметр"
)
FACE_WIDTH = _called("width, face, FW, Zahnbreite, Breite, ширина, ширина венца, ширина зубчатого венца")
STOCK = _called("stock per flank, Aufmaß, Schleifaufmaß, Bearbeitungszugabe, припуск, припуск на сторону", ("Q",))
UNDERCUT = _called("Fußfreischnitt, Freischnitt, поднутрение")
NAME = _called(
    "part, part no, part number, part name, gear, gear name, drawing, drawing no, drawing number, ID, designation,"
    "description, Bezeichnung, Benennung, Teil, Teilenummer, Rad, Zahnrad, Sachnummer, Zeichnung, Zeichnungsnummer,"
    "наименование, название, обозначение, деталь, колесо, чертёж, имя, № детали, номер детали"
)
KIND = _called(
    "type, gear type, kind, toothing, Art, Typ, Verzahnung, Verzahnungsart, тип, вид, зацепление, тип зацепления,"
    "I/E, E/I, I/A, A/I"
)
MODULE = _called("mn, normal module, mod, Modul, Normalmodul, модуль, нормальный модуль, модуль нормальный", _PITCH)
PRESSURE_ANGLE = _called(
    "alpha, alpha n, αn, PA, NPA, normal pressure angle, Eingriffswinkel, Normaleingriffswinkel, угол профиля,"
    "угол исходного контура, угол профиля исходного контура, альфа"
)
PITCH_DIAMETER = _called(
    "PCD, pitch dia, pitch circle diameter, reference diameter, Teilkreis, Teilkreisdurchmesser, делительный диаметр",
    _PITCH,
)

KIND_WORDS = {
    "external": (
        *("ext", "outer", "spur", "helical", "pinion", "wheel", "gear", "sun", "planet", "idler", "spur gear"),
        *("außen", "Außenverzahnung", "Stirnrad", "Ritzel", "Rad", "gerade", "schräg"),
        *("внешнее", "внешний", "внешняя", "наружное", "наружный", "шестерня", "колесо", "прямозубое", "косозубое"),
    ),
    "internal": (
        *("int", "inner", "ring", "ring gear", "annulus", "annular", "internal gear", "internal", "internally"),
        *("innen", "Innenverzahnung", "innenverzahnt", "Hohlrad", "Hohlräder", "Innenrad", "Innenzahnrad"),
        *("внутреннее", "внутренний", "внутренняя", "внутр", "эпицикл", "корона", "коронное", "коронная"),
    ),
    "other": (
        *("bevel", "worm", "worm wheel", "rack", "hypoid", "sprocket", "spline"),
        *("Kegelrad", "Schnecke", "Schneckenrad", "Zahnstange", "Kettenrad"),
        *("коническое", "коническая", "червяк", "червячное", "рейка", "звёздочка"),
    ),
}
