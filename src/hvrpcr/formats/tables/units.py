"""Units of measure as people write them, and conversion between them."""

import re
import unicodedata
from fractions import Fraction
from typing import NamedTuple


class Unit(NamedTuple):
    """`size` is in the dimension's base unit. Things that are counted, like pallets, are each a dimension."""

    name: str
    dimension: str
    size: Fraction = Fraction(1)

    def times(self, multiple: int) -> "Unit":
        return Unit(f"{multiple} {self.name}", self.dimension, self.size * multiple)

    def converts_to(self, other: "Unit") -> bool:
        return self.dimension == other.dimension and (self.dimension != "cost" or _same_money(self, other))


_SIZED = {
    "weight": {
        "kg kgs kilo kilos kilogram kilograms kilogramos кг 千克 公斤": "1",
        "g gram grams gramos": "0.001",
        "t mt ton tons tonne tonnes tonnen tonelada toneladas т 톤 吨 トン": "1000",
        "quintal quintals": "100",
        "lb lbs pound pounds": "0.45359237",
    },
    "volume": {
        "m3 cbm м3 立方米 立方": "1000",
        "l lt ltr litre litres liter liters litros dm3 리터 升": "1",
        "cm3 ml": "0.001",
        "ft3 cuft cft": "28.316846592",
        "gal gallon gallons": "3.785411784",
    },
    "distance": {
        "km kms kilometre kilometres kilometer kilometers kilometro kilometros км 公里 千米": "1000",
        "m metre metres meter meters metros 米": "1",
        "mi mile miles milla millas": "1609.344",
        "ft feet": "0.3048",
    },
    "time": {
        "min mins minute minutes minuto minutos minuten menit мин 분 分钟 分": "1",
        "h hr hrs hour hours hourly horas heures stunde stunden jam ч 小时": "60",
        "s sec secs second seconds seg segundos sekunden 초 秒": "1/60",
    },
    "speed": {
        "km/h kmh kph kmph": "1000/60",
        "mph": "1609344/60000",
        "m/s": "60",
        "km/min": "1000",
        "m/min": "1",
    },
    "share": {"% pct percent percentage": "0.01"},
    "angle": {"° deg degree degrees": "1"},
}
_COUNTED = (
    "pallets pallet palets palettes paletten plt 팔레트 托盘",
    "boxes box cajas caixas cartons carton cases 박스 箱",
    "parcels parcel packages package paquetes pakete colis",
    "crates crate",
    "passengers passenger pax seats people persons students pasajeros",
)
_MONEY = (
    "$",
    "USD us$ dollar dollars",
    "EUR € euro euros",
    "GBP £",
    "KRW ₩ won 원",
    "¥",
    "CNY rmb yuan 元",
    "JPY yen 円",
    "INR ₹ rs rupees",
    "BRL r$",
    "IDR rp",
    "RUB ₽ руб",
    "TRY ₺ tl",
    "VND ₫",
    "THB ฿",
    "PLN zł",
    *("CHF", "CAD", "AUD", "MXN", "COP", "CLP", "SEK", "NOK", "DKK", "ZAR"),
)
_SHARED_SIGNS = {"$": ("USD", "CAD", "AUD", "MXN", "COP", "CLP", "BRL"), "¥": ("CNY", "JPY")}


def _by_spelling() -> dict[str, Unit]:
    entries = [(names, kind, size) for kind, sizes in _SIZED.items() for names, size in sizes.items()]
    entries += [(names, names.split()[0], "1") for names in _COUNTED]
    entries += [(names, "cost", "1") for names in _MONEY]
    return {
        spelling.casefold(): Unit(names.split()[0], dimension, Fraction(size))
        for names, dimension, size in entries
        for spelling in names.split()
    }


UNITS = _by_spelling()
COUNTED = tuple(names.split()[0] for names in _COUNTED)
MEASURES = ("weight", "volume", *COUNTED)
KILOMETRE, METRE, MINUTE = UNITS["km"], UNITS["m"], UNITS["min"]

_QUANTITY = re.compile(r"([^\d\s.,+\-−]*)\.?\s*([-+−]?[\d.,][\d.,\s'’]*(?:[eE][-+]?\d+)?)\s*(\D.{0,20})?")


def unit_named(text: str) -> Unit | None:
    return UNITS.get(
        unicodedata.normalize("NFKC", text).casefold().replace(" ", "").replace("^", "").rstrip(".")
    )


def split_quantity(text: str) -> tuple[str, list[Unit]]:
    """`$2.50/km` gives `2.50` and its units. Text that is no number with known units comes back whole."""
    match = _QUANTITY.fullmatch(text)
    if not match:
        return text, []
    after = match[3] or ""
    names = [match[1], *([after] if unit_named(after) else re.split(r"/|\bper\b", after))]
    units = [unit_named(name) for name in names if name.strip()]
    return (text, []) if None in units else (match[2].strip(), [unit for unit in units if unit])


def scaled(value: float, factor: Fraction) -> float:
    """Exact in decimals, so that 1.1 t is 1100 kg and not 1100.0000000000002."""
    return value if factor == 1 or abs(value) > 1e100 else float(Fraction(repr(value)) * factor)


def _same_money(one: Unit, other: Unit) -> bool:
    first, second = sorted(unit.name.split()[-1] for unit in (one, other))
    return first == second or second in _SHARED_SIGNS.get(first, ()) or first in _SHARED_SIGNS.get(second, ())
