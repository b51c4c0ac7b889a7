"""Constants and temperature scales. Inside fitkit everything is SI."""

from typing import Any, Literal

R = 8.314462618
CALORIE = 4.184
ZERO_CELSIUS = 273.15

TemperatureUnit = Literal["K", "C", "F"]
TEMPERATURE_SYMBOLS = {"K": "K", "C": "°C", "F": "°F"}
KELVIN_PER_DEGREE = {"K": 1.0, "C": 1.0, "F": 5 / 9}
_KELVIN_AT_ZERO = {"K": 0.0, "C": ZERO_CELSIUS, "F": ZERO_CELSIUS - 32 * 5 / 9}


def to_kelvin(value: Any, unit: str) -> Any:
    """A temperature, or an array of them, in kelvin."""
    return value * KELVIN_PER_DEGREE[unit] + _KELVIN_AT_ZERO[unit]


def from_kelvin(value: Any, unit: str) -> Any:
    """A temperature in kelvin, or an array of them, on the scale `unit`."""
    return (value - _KELVIN_AT_ZERO[unit]) / KELVIN_PER_DEGREE[unit]
