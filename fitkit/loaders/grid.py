"""A sheet with its numbers parsed once, and its merged cells spread."""

from bisect import bisect_left

from fitkit.loaders.cells import Cell, Comment, Sheet, Unreadable
from fitkit.loaders.numbers import Reading, is_missing, parse_reading


class Grid:
    def __init__(self, sheet: Sheet) -> None:
        self.sheet = sheet
        self.filled = [row for row in sheet.filled if type(sheet.rows[row][0]) is not Comment]
        self.readings: dict[int, list[Reading | None]] = {
            row: list(map(parse_reading, sheet.rows[row])) for row in self.filled
        }
        self._origins: dict[tuple[int, int], tuple[int, int]] = {}
        for top, left, bottom, right in sheet.merged:
            if (
                top in self.readings
                and left < sheet.width
                and len(self._origins) < len(self.filled) * sheet.width
            ):
                for row in self.rows_between(top, bottom + 1):
                    for column in range(left, min(right + 1, sheet.width)):
                        self._origins[row, column] = (top, left)

    def rows_between(self, start: int, stop: int | None = None) -> list[int]:
        """The rows that hold anything, from `start` to just before `stop`."""
        end = None if stop is None else bisect_left(self.filled, stop)
        return self.filled[bisect_left(self.filled, start) : end]

    def origin(self, row: int, column: int) -> tuple[int, int]:
        """The cell that holds what is seen here: the first of a merged range, or this one."""
        return self._origins.get((row, column), (row, column))

    def cell(self, row: int, column: int) -> Cell:
        """The cell, or the one above that is merged down over it."""
        top, left = self.origin(row, column)
        return self.sheet.rows[top][column] if left == column else None

    def reading(self, row: int, column: int) -> Reading | None:
        found = self.readings[row][column]
        if found is None and self._origins:
            return self.readings[self.origin(row, column)[0]][column]
        return found

    def holds_value(self, row: int, column: int) -> bool:
        """Whether the cell holds a number, or did before a spreadsheet spoiled it."""
        return self.readings[row][column] is not None or isinstance(self.sheet.rows[row][column], Unreadable)

    def words(self, row: int, column: int) -> str | None:
        """The cell's text, unless it is a value or stands for a missing one."""
        cell = self.sheet.rows[row][column]
        return (
            cell
            if isinstance(cell, str) and not self.holds_value(row, column) and not is_missing(cell)
            else None
        )
