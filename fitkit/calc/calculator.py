"""What each kind of calculation has to provide."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping
from typing import Any, ClassVar

import numpy as np

from fitkit.base.quantities import meaning_of
from fitkit.records import Known, Notice
from fitkit.thermo import HeatCapacity

Values = Mapping[str, Any]  # in SI: a number, an array of them for a table, or a HeatCapacity


class Calculator(ABC):
    kind: ClassVar[str]
    example: ClassVar[str]
    required: ClassVar[tuple[str, ...]]
    one_of: ClassVar[tuple[str, ...]] = ()
    all_or_none: ClassVar[tuple[str, ...]] = ()
    optional: ClassVar[tuple[str, ...]] = ()
    vectorised: ClassVar[tuple[str, ...]] = ()  # inputs that `evaluate` takes as a whole array

    def __init__(self, knowns: Mapping[str, Known]) -> None:
        self.knowns = knowns

    @abstractmethod
    def evaluate(self, given: Values) -> Values:
        """The results in the order in which they are shown, with NaN for one that does not exist."""

    @abstractmethod
    def reference_temperature(self, given: Values) -> Any:
        """Where a heat capacity that depends on temperature is quoted among the inputs."""

    def warnings(self, values: Values) -> Iterator[Notice]:
        """`values` holds the inputs and the results."""
        return iter(())

    def heat_capacity(self, name: str, given: Values) -> HeatCapacity:
        """The input of that name with Tf bound, or zero."""
        return given.get(name, HeatCapacity())

    def unit_of(self, name: str) -> str:
        return meaning_of(name).unit


def span(*temperatures: Any) -> Any:
    """Temperatures from the lowest to the highest of these, close enough to show a change of sign."""
    return np.linspace(min(map(np.min, temperatures)), max(map(np.max, temperatures)), 200)
